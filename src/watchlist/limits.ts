import type { Env } from "../env.ts";
import { FREE_SUBREQUESTS } from "../net/outbound.ts";

/** What the Cloudflare plan allows. */
export interface Limits {
  plan: "free" | "paid";
  /** How many objects share a run's look-ups. With one, the runner does them itself. */
  runners: number;
  /** In one invocation. */
  subrequests: number;
  /** In one run: all look-ups, those at one host, and the subrequests that deliveries may claim ahead of them. */
  lookups: number;
  lookupsPerHost: number;
  deliveries: number;
  /** Spare budget shortens cadences only up to this many subrequests a minute, which leaves room for surprises. */
  comfortable: number;
  /** D1's daily quotas. */
  rowsWritten: number | null;
  rowsRead: number | null;
}

const FREE: Limits = {
  plan: "free",
  runners: 1,
  subrequests: FREE_SUBREQUESTS,
  lookups: 45,
  lookupsPerHost: Infinity,
  deliveries: 30,
  comfortable: 38,
  rowsWritten: 100_000,
  rowsRead: 5_000_000,
};

/** No look-up or health check starts later than this into a run, so that it ends inside its minute. */
export const OBSERVING_MS = 40_000;

/** Six connections, at 200 ms a look-up, for the time that a run observes. */
const LOOKUPS_PER_RUNNER = 1200;
const DEFAULT_RUNNERS = 4;
const MAX_RUNNERS = 16;

export function limitsOf(env: Env): Limits {
  if (env.PLAN?.trim().toLowerCase() !== "paid") return FREE;
  const runners = Math.min(MAX_RUNNERS, Math.max(1, Math.floor(Number(env.RUNNERS)) || DEFAULT_RUNNERS));
  return {
    plan: "paid",
    runners,
    subrequests: 10_000,
    lookups: runners * LOOKUPS_PER_RUNNER,
    lookupsPerHost: LOOKUPS_PER_RUNNER,
    deliveries: 300,
    // Each look-up writes a row. This keeps optional ones inside the 50 million a month that the plan includes.
    comfortable: 900,
    rowsWritten: null,
    rowsRead: null,
  };
}
