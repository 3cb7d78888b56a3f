import { DurableObject } from "cloudflare:workers";
import { app } from "./api/app.ts";
import type { Env } from "./env.ts";

export class Runner extends DurableObject<Env> {}

export default { fetch: app.fetch } satisfies ExportedHandler<Env>;
