import type { Router } from "../route.ts";

export const ACCESS_RESOURCES: Router[] = [];
