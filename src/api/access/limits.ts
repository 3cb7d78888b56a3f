import type { Context, MiddlewareHandler } from "hono";
import { clientOf } from "../../auth/caller.ts";
import { createLimiter, networkOf } from "../../auth/limiter.ts";
import { MINUTE, SECOND } from "../../lifecycle/time.ts";
import { ApiError } from "../errors.ts";
import { limitBodyTo } from "../middleware.ts";
import type { ApiEnv } from "../route.ts";

// An office shares one address, and a sign-in takes three or four requests.
const perClient = createLimiter(60, MINUTE);
const perEmail = createLimiter(20, 10 * MINUTE);

function refuseFor(c: Context, waitMs: number): void {
  if (waitMs === 0) return;
  const seconds = Math.ceil(waitMs / SECOND);
  c.header("retry-after", String(seconds));
  throw new ApiError(429, "rate_limited", `There have been too many sign-in attempts. Try again in ${seconds} s.`);
}

export function countClient(c: Context): void {
  refuseFor(c, perClient(networkOf(clientOf(c.req.raw).address ?? ""), Date.now()));
}

/** Counts every address alike, so that a refusal does not tell whether it is a user's. */
export function countEmail(c: Context, email: string): void {
  refuseFor(c, perEmail(email, Date.now()));
}

export const limitClient: MiddlewareHandler<ApiEnv> = (c, next) => {
  countClient(c);
  return next();
};

export const limitBody: MiddlewareHandler<ApiEnv> = limitBodyTo(16 * 1024);
