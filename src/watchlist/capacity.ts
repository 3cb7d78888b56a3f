import { createSlotPicker } from "../lifecycle/slots.ts";
import { readCensus } from "../store/census.ts";
import type { Db } from "../store/db.ts";
import { censusKeysOf, type Domain } from "../store/domain-row.ts";
import { readProgress } from "../store/runner.ts";
import { readUsage, type Usage } from "../store/usage.ts";
import { type Demand, fixedRate, spareRows } from "./budget.ts";
import type { Limits } from "./limits.ts";

/** The room that the plan has left, as a change to the watchlist uses it up. */
export interface Capacity {
  demand: Demand;
  usage: Usage;
  /** Takes look-ups a minute for a fixed cadence. Gives the refusal, with its numbers, if they are not there. */
  claim(rate: number): string | null;
  /** How many rows may still be written today. */
  spareRows(): number;
}

/** A daily check is 0.00069 look-ups a minute, which must not be shown as none. */
const round = (rate: number) => Number(rate < 1 ? rate.toPrecision(2) : rate.toFixed(2));

export async function readCapacity(db: Db, limits: Limits, now: number): Promise<Capacity> {
  const [demand, usage] = await Promise.all([readCensus(db, ["lane", "health"]), readUsage(db, now)]);
  let taken = fixedRate(demand);
  return {
    demand,
    usage,
    spareRows: () => spareRows(demand, usage.rowsWritten, limits, now),
    claim(rate) {
      if (rate > 0 && taken + rate > limits.lookups + 1e-6) {
        const numbers = `${round(taken)} of the ${limits.plan} plan's ${limits.lookups} look-ups a minute`;
        const advice = "Choose a longer cadence, or none, so that checks follow the life cycle.";
        return `Fixed cadences already take ${numbers}, and this needs ${round(rate)} more. ${advice}`;
      }
      taken += rate;
      return null;
    },
  };
}

/** Counts a domain into a copy of the demand, to show what it would be. */
export function addTo(demand: Demand, domain: Domain, names: number = 1): void {
  const keys = censusKeysOf(domain);
  for (const dimension of ["lane", "health"] as const) {
    const key = keys[dimension];
    if (key !== null) demand[dimension].set(key, (demand[dimension].get(key) ?? 0) + names);
  }
}

export async function readSlotPicker(db: Db): Promise<(period: number) => number> {
  const [census, { cursors }] = await Promise.all([readCensus(db, ["slot"]), readProgress(db)]);
  const loads = [...census.slot].map(([key, names]) => {
    const [period = 1, slot = 0] = key.split(":").map(Number);
    return { period, slot, names };
  });
  return createSlotPicker(loads, cursors);
}
