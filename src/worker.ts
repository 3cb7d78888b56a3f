import { DurableObject } from "cloudflare:workers";
import { app, runnerApp } from "./api/app.ts";
import type { Env } from "./env.ts";
import { createEngine, RUNNER_NAME } from "./run/engine.ts";
import { type Assignment, type ShardReport, workShard } from "./run/shards.ts";

/** Runs and heavy requests happen here: a free-plan Worker gets 10 ms of CPU, and an object is listed at 30 s. */
export class Runner extends DurableObject<Env> {
  readonly #engine = createEngine(this.env, this.ctx.storage.kv);

  tick(scheduledTime: number): Promise<void> {
    return this.#engine.tick(scheduledTime);
  }

  observe(assignment: Assignment): Promise<ShardReport> {
    return workShard(assignment, this.#engine.directory);
  }

  /** Only the Worker can call this, and it does so after its guard has let the request in. */
  override async fetch(request: Request): Promise<Response> {
    return runnerApp.fetch(request, { ...this.env, engine: this.#engine });
  }
}

export default {
  fetch: app.fetch,
  async scheduled({ scheduledTime }, env) {
    await env.RUNNER.getByName(RUNNER_NAME).tick(scheduledTime);
  },
} satisfies ExportedHandler<Env>;
