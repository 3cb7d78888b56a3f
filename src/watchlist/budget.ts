// How the minute's subrequests and the day's written rows are shared out. Rates are per minute.

import { HEALTH_COST } from "../health/check.ts";
import { basePeriodOf, isFixedLane, type Lane, LIFE_CYCLE_LANES } from "../lifecycle/cadence.ts";
import type { DomainSettings } from "../lifecycle/domain.ts";
import { OWN_HEALTH_CADENCE } from "../lifecycle/queues.ts";
import type { Purpose } from "../lifecycle/status.ts";
import { DAY, MINUTE } from "../lifecycle/time.ts";
import type { Census } from "../store/census.ts";
import type { Limits } from "./limits.ts";

export type Demand = Census<"lane" | "health">;

const DAILY = LIFE_CYCLE_LANES.quiet;
const SHORTEST_QUIET = 60;
const LONGEST_QUIET = 7 * DAILY;

/** How each lane follows the quiet one: no quicker than `floor`, and no slower until quiet names are past `yieldsAt`. */
const ELASTIC: Partial<Record<Lane, { floor: number; yieldsAt: number }>> = {
  quiet: { floor: SHORTEST_QUIET, yieldsAt: DAILY },
  sixHourly: { floor: 30, yieldsAt: 2 * DAILY },
  hourly: { floor: 15, yieldsAt: 3 * DAILY },
  pendingDelete: { floor: 5, yieldsAt: LONGEST_QUIET },
};

/** The minutes between checks in a lane, when quiet names are checked every `quietPeriod`. */
export function periodOf(lane: Lane, quietPeriod: number): number {
  const [base, elastic] = [basePeriodOf(lane), ELASTIC[lane]];
  if (!elastic) return base;
  const scale = quietPeriod < DAILY ? quietPeriod / DAILY : Math.max(1, quietPeriod / elastic.yieldsAt);
  return Math.max(elastic.floor, Math.round(base * scale));
}

export function lanesOf({ lane }: Pick<Demand, "lane">): [Lane, number][] {
  return ([...lane] as [Lane, number][]).filter(([name]) => name !== "idle");
}

export function lookupRate(demand: Demand, quietPeriod: number, counts: (lane: Lane) => boolean = () => true): number {
  return lanesOf(demand).reduce(
    (rate, [lane, names]) => rate + (counts(lane) ? names / periodOf(lane, quietPeriod) : 0),
    0,
  );
}

/** The subrequests of scheduled health checks. `chosenOnly` leaves out those at the default cadence. */
export function healthRate({ health }: Demand, chosenOnly: boolean = false): number {
  return [...health].reduce((rate, [key, names]) => {
    const [purpose, cadence] = key.split(":") as [Purpose, string];
    if (chosenOnly && !cadence) return rate;
    return rate + (names * HEALTH_COST[purpose]) / (Number(cadence) || OWN_HEALTH_CADENCE);
  }, 0);
}

/** The shortest period for quiet names that fits beside everything else. */
export function quietPeriodFor(demand: Demand, limits: Limits, catchingUp: boolean = false): number {
  const health = healthRate(demand);
  const shortestWithin = (rate: number, [least, most]: [number, number]) => {
    while (least < most) {
      const middle = Math.floor((least + most) / 2);
      if (lookupRate(demand, middle) + health <= rate) most = middle;
      else least = middle + 1;
    }
    return least;
  };
  const affordable = shortestWithin(limits.lookups, [DAILY, LONGEST_QUIET]);
  // Nothing is spare while first checks are waiting.
  return affordable > DAILY || catchingUp ? affordable : shortestWithin(limits.comfortable, [SHORTEST_QUIET, DAILY]);
}

/** What users have fixed by hand. It cannot be stretched, so it is refused past the budget. */
export function fixedRate(demand: Demand): number {
  return lookupRate(demand, DAILY, isFixedLane) + healthRate(demand, true);
}

export function fixedRateOf({ settings, provider }: { settings: DomainSettings; provider: string | null }): number {
  const { paused, purpose, cadenceMinutes, healthCadenceMinutes } = settings;
  if (paused) return 0;
  const health = healthCadenceMinutes ? HEALTH_COST[purpose] / healthCadenceMinutes : 0;
  return health + (cadenceMinutes && !provider ? 1 / cadenceMinutes : 0);
}

/** What waits for tomorrow's write quota: nothing, the `lowest` work, or everything but confirmations and drops. */
export type Shedding = "none" | "lowest" | "scheduled";

/** A run's own bookkeeping, and an allowance for events and deliveries. */
const OVERHEAD_ROWS = 3;
const SHED_AT = { lowest: 0.92, scheduled: 0.97 };

const minutesLeft = (now: number) => (DAY - (now % DAY)) / MINUTE;

function rowsLeft(tier: keyof typeof SHED_AT, demand: Demand, written: number, limits: Limits, now: number): number {
  if (limits.rowsWritten === null) return Infinity;
  const isProtected = (lane: Lane) => (tier === "lowest" ? lane !== "quiet" : lane === "imminent");
  const rate = Math.min(limits.lookups, lookupRate(demand, DAILY, isProtected)) + OVERHEAD_ROWS;
  return Math.floor(limits.rowsWritten * SHED_AT[tier] - written - rate * minutesLeft(now));
}

/** The rows that may still be written today without taking any from drop detection. */
export function spareRows(demand: Demand, written: number, limits: Limits, now: number): number {
  return Math.max(0, rowsLeft("lowest", demand, written, limits, now));
}

export function sheddingOf(demand: Demand, written: number, limits: Limits, now: number): Shedding {
  if (rowsLeft("scheduled", demand, written, limits, now) <= 0) return "scheduled";
  return spareRows(demand, written, limits, now) === 0 ? "lowest" : "none";
}

/** Generous for a run at full load, and a tenth of the quota for small requests and whatever went uncounted. */
const READS_KEPT = { perRun: 800, share: 0.1 };

export function mayReadMuch(read: number, { rowsRead }: Limits, now: number): boolean {
  return rowsRead === null || read + READS_KEPT.perRun * minutesLeft(now) < rowsRead * (1 - READS_KEPT.share);
}

/** Why the budget is short, in words, if it is. */
export function shortageOf(demand: Demand, quietPeriod: number, shedding: Shedding, limits: Limits): string | null {
  if (shedding !== "none") {
    const waiting = shedding === "lowest" ? "Quiet names, first checks and health" : "All but names about to drop";
    return `Today's D1 write quota is nearly used. ${waiting} wait until 00:00 UTC.`;
  }
  const wanted = lookupRate(demand, DAILY) + healthRate(demand);
  if (wanted <= limits.lookups + 1e-6) return null;
  const hours = Math.round(quietPeriod / 60);
  const effect = demand.lane.has("quiet") ? `Quiet names are checked every ${hours} hours.` : "Some checks run late.";
  return `The watchlist needs ${Math.ceil(wanted)} look-ups a minute and the plan has ${limits.lookups}. ${effect}`;
}
