// Makes the real D1 and KV bindings fail as Cloudflare's can.
import type { PlatformFaults } from "../protocol.ts";

const WRITES = /^\s*(INSERT|UPDATE|DELETE|REPLACE)/;

export let faults: PlatformFaults = {};
let queries = 0;

export function setFaults(next: PlatformFaults): void {
  [faults, queries] = [next, 0];
}

export function allowFaults(db: D1Database, kv: KVNamespace): void {
  around(Object.getPrototypeOf(db), "batch", async (proceed, [statements]) => {
    const { from = 0, to = 0, afterCommit } = faults.queries ?? {};
    const fails = ++queries >= from && queries <= to;
    if (
      faults.writeQuotaGone &&
      (statements as { statement: string }[]).some(({ statement }) => WRITES.test(statement))
    ) {
      throw new Error("D1_ERROR: Your account has exceeded D1's free tier daily row write limit.");
    }
    const result = fails && !afterCommit ? undefined : await proceed();
    if (faults.slowQueryMs) await scheduler.wait(faults.slowQueryMs);
    if (fails) throw new Error("D1_ERROR: Network connection lost.");
    return result;
  });
  for (const method of ["get", "put"]) {
    around(Object.getPrototypeOf(kv), method, (proceed) =>
      faults.kvDown ? Promise.reject(new Error("KV request failed: 500")) : proceed(),
    );
  }
  const wait = setTimeout.bind(globalThis);
  Reflect.set(globalThis, "setTimeout", (callback: () => void, ms = 0) => wait(callback, ms / (faults.haste ?? 1)));
}

function around(
  prototype: object,
  method: string,
  advice: (proceed: () => Promise<unknown>, args: unknown[]) => unknown,
): void {
  const original: (...args: unknown[]) => Promise<unknown> = Reflect.get(prototype, method);
  Reflect.set(prototype, method, function (this: unknown, ...args: unknown[]) {
    return advice(() => original.apply(this, args), args);
  });
}
