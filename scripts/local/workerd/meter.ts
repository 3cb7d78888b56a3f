import { AsyncLocalStorage } from "node:async_hooks";
import { NOTHING_SPENT, type Spent } from "../protocol.ts";

const FREE_SUBREQUESTS = 50;
const PAID_SUBREQUESTS = 10_000;

/** By every invocation so far. Locally the Durable Objects share the Worker's isolate, and so this count. */
export const spent: Spent = { ...NOTHING_SPENT };

const invocations = new AsyncLocalStorage<{ owner: object; subrequestsLeft: number }>();

/** Runs `work` on an allowance of its own, unless `owner` is merely calling itself. */
export function asInvocation<Result>(owner: object, plan: string | undefined, work: () => Result): Result {
  if (invocations.getStore()?.owner === owner) return work();
  return invocations.run({ owner, subrequestsLeft: plan === "paid" ? PAID_SUBREQUESTS : FREE_SUBREQUESTS }, work);
}

/** Throws as the platform does once the allowance is gone. workerd itself has no such limit. */
export function spendSubrequest(): void {
  const invocation = invocations.getStore();
  if (!invocation) throw new Error("A subrequest was made outside any invocation.");
  if (invocation.subrequestsLeft-- < 1) throw new Error("Too many subrequests.");
  spent.subrequests++;
}

/** Counts what goes through any binding of these two kinds. */
export function meterStorage(db: D1Database, kv: KVNamespace): void {
  const statement: D1PreparedStatement = Object.getPrototypeOf(db.prepare("SELECT 1"));
  observe(Object.getPrototypeOf(db), "batch", countQuery);
  observe(statement, "all", countQuery);
  observe(statement, "run", countQuery);
  observe(Object.getPrototypeOf(kv), "put", () => spent.kvWrites++);
  // The platform's `first` keeps the row counts to itself.
  statement.first = async function (this: D1PreparedStatement, column?: string) {
    const [row = null] = (await this.all()).results;
    return row && column !== undefined ? row[column] : row;
  };
}

function countQuery(outcome: D1Result | D1Result[]): void {
  spent.d1Queries++;
  for (const { meta } of [outcome].flat()) {
    spent.rowsRead += meta.rows_read;
    spent.rowsWritten += meta.rows_written;
  }
}

function observe<Result>(prototype: object, method: string, observer: (result: Result) => void): void {
  const original: (...args: unknown[]) => Promise<Result> = Reflect.get(prototype, method);
  Reflect.set(prototype, method, async function (this: unknown, ...args: unknown[]) {
    const result = await original.apply(this, args);
    observer(result);
    return result;
  });
}
