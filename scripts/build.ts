// Builds the dashboard into public/. Wrangler runs this before every deploy.
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { buildDashboard } from "./build-dashboard.ts";
import { ROOT } from "./project.ts";

await rm(join(ROOT, "public/assets"), { recursive: true, force: true });
await buildDashboard(join(ROOT, "public"));
