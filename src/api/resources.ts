import { ACCESS_RESOURCES } from "./access/resources.ts";
import type { Router } from "./route.ts";

/** Every resource of the API, in the order of the OpenAPI document. */
export const RESOURCES: Router[] = [...ACCESS_RESOURCES];
