// The API shares D1's daily quotas with the runs, and when either is gone every query fails, the runs' too.

import type { Context, MiddlewareHandler } from "hono";
import { addUsage, readUsage } from "../store/usage.ts";
import { mayReadMuch } from "../watchlist/budget.ts";
import { limitsOf } from "../watchlist/limits.ts";
import { ApiError } from "./errors.ts";
import type { ApiEnv } from "./route.ts";

/** Reads are worth a written row only once this isolate has made many. */
const METERED_READS = 2000;
let uncountedReads = 0;

/** Adds what a request cost to the day's usage. */
export const meter: MiddlewareHandler<ApiEnv> = async (c, next) => {
  await next();
  const { db } = c.var;
  const rowsRead = uncountedReads + db.used.rowsRead;
  const isWorthIt = db.used.rowsWritten > 0 || rowsRead >= METERED_READS;
  uncountedReads = isWorthIt ? 0 : rowsRead;
  if (!isWorthIt) return;
  // A change has a row in the audit log too. The request has succeeded whether or not it can be counted.
  const rowsWritten = db.used.rowsWritten && db.used.rowsWritten + 1;
  await db.all(addUsage(Date.now(), { rowsRead, rowsWritten })).catch(() => {});
};

/** Refuses a request that may read a whole table, once what is left of the day's reads is the runs'. */
export async function claimReads(c: Context<ApiEnv>): Promise<void> {
  const [limits, now] = [limitsOf(c.env), Date.now()];
  if (mayReadMuch((await readUsage(c.var.db, now)).rowsRead, limits, now)) return;
  const message =
    "The rest of today's D1 read quota is kept for drop detection. Searches, filters and feeds return at 00:00 UTC.";
  throw new ApiError(503, "quota_exhausted", message);
}

export const readingMuch: MiddlewareHandler<ApiEnv> = async (c, next) => {
  await claimReads(c);
  await next();
};
