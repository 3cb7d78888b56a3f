import { DurableObject } from "cloudflare:workers";
import type { Env } from "../../../src/env.ts";
import { METER_URL } from "../protocol.ts";
import { allowFaults, faults, setFaults } from "./faults.ts";
import { asInvocation, meterStorage, spent } from "./meter.ts";
import { setClock } from "./world.ts";

export { connect } from "./world.ts";

type Handler = Required<Pick<ExportedHandler<Env>, "fetch" | "scheduled">>;

/** The Worker's handlers, each starting on the simulated clock and with an allowance of subrequests. */
export function wrap(exports: { default: Handler }): Handler {
  const worker = exports.default;
  let isPrepared = false;

  async function invoke<Result>(env: Env, work: () => Result): Promise<Result> {
    if (!isPrepared) {
      meterStorage(env.DB, env.CACHE);
      allowFaults(env.DB, env.CACHE);
      isPrepared = true;
    }
    setFaults(await setClock());
    return asInvocation({}, env.PLAN, work);
  }

  for (const exported of Object.values<{ prototype?: unknown }>(exports as object as Record<string, object>)) {
    if (exported.prototype instanceof DurableObject) meterMethods(exported.prototype);
  }

  return {
    fetch: async (request, env, context) =>
      request.url === METER_URL ? Response.json(spent) : invoke(env, () => worker.fetch(request, env, context)),
    scheduled: async (controller, env, context) => invoke(env, () => worker.scheduled(controller, env, context)),
  };
}

/** A call to a Durable Object is an invocation of its own. */
function meterMethods(prototype: object): void {
  for (const [name, { value: method }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
    if (name === "constructor" || typeof method !== "function") continue;
    Reflect.set(prototype, name, function (this: { env: Env }, ...args: unknown[]) {
      if (faults.idleRunner) return name === "fetch" ? Response.json({}) : undefined;
      return asInvocation(this, this.env.PLAN, () => method.apply(this, args));
    });
  }
}
