import { HOUR, MINUTE, SECOND } from "../../lifecycle/time.ts";
import type { HttpReply, NoReply } from "../../net/outbound.ts";
import { retryAfterOf } from "../../net/retry-after.ts";

/** One call every `interval`, and up to `burst` at once: together under what each service allows. */
const ALLOWANCES = {
  // 100 an hour.
  certSpotter: { interval: 45 * SECOND, burst: 15 },
  // 10 an hour.
  certSpotterSubdomains: { interval: 10 * MINUTE, burst: 4 },
  // About 5 a minute.
  crtSh: { interval: 30 * SECOND, burst: 2 },
};

export type Allowance = keyof typeof ALLOWANCES;

/** For each allowance, the time by which the calls made so far are paid off. */
export type LogLimits = Record<Allowance, number>;

export function createLogLimits(): LogLimits {
  return { certSpotter: 0, certSpotterSubdomains: 0, crtSh: 0 };
}

/** Takes one call from an allowance, if it has one. */
export function takeCall(limits: LogLimits, allowance: Allowance, now: number): boolean {
  const { interval, burst } = ALLOWANCES[allowance];
  const paidOffAt = Math.max(limits[allowance], now) + interval;
  if (paidOffAt > now + burst * interval) return false;
  limits[allowance] = paidOffAt;
  return true;
}

/** Rests a service that pushed back or failed. */
export function backOff(limits: LogLimits, allowance: Allowance, reply: HttpReply | NoReply, now: number): void {
  const { interval, burst } = ALLOWANCES[allowance];
  const asked = reply.ok && reply.status === 429 ? (retryAfterOf(reply.headers, now) ?? HOUR) : 5 * MINUTE;
  limits[allowance] = Math.max(limits[allowance], now + Math.min(asked, 24 * HOUR) + (burst - 1) * interval);
}
