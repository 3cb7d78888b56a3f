import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { accrue, horizonOf, ringSizeOf, START } from "../../src/lifecycle/ring.ts";
import { createSlotPicker } from "../../src/lifecycle/slots.ts";
import { pick } from "../../src/run/pick.ts";
import { lookupRate, periodOf, quietPeriodFor } from "../../src/watchlist/budget.ts";
import { limitsOf } from "../../src/watchlist/limits.ts";

const SEEDED = { seed: 2027, numRuns: 60 };

/** The names of a lane that a cursor has due, in the order in which the store gives them. */
function dueIn(domains, cursor, size) {
  const isAhead = ({ slot, fqdn }) => slot > cursor.slot || (slot === cursor.slot && fqdn > cursor.fqdn);
  const ahead = domains.filter((domain) => isAhead(domain) && domain.slot < horizonOf(cursor));
  return [...ahead, ...domains.filter((domain) => !isAhead(domain) && domain.slot + size < horizonOf(cursor))];
}

/** Runs the scheduler over fixed cadences, and gives the minutes at which each name was checked. */
function schedule(periods, runs) {
  const pickSlot = createSlotPicker([], {});
  const domains = periods.map((period, index) => ({
    fqdn: `n${index}`,
    lane: `${period}`,
    slot: pickSlot(period),
    knowledge: {},
    at: [],
  }));
  const lanes = Map.groupBy(
    domains.toSorted((a, b) => a.slot - b.slot || (a.fqdn < b.fqdn ? -1 : 1)),
    ({ lane }) => lane,
  );
  let [minute, cursors, starved] = [0, {}, {}];
  for (let { after, budget } of runs) {
    minute += after;
    const lines = [...lanes].map(([lane, members]) => {
      const cursor = accrue(cursors[lane] ?? START, ringSizeOf(lane), Number(lane), after);
      return {
        name: lane,
        query: { lane, cursor, limit: 46 },
        due: dueIn(members, cursor, ringSizeOf(lane)).slice(0, 46),
      };
    });
    const registryOf = () => ({ host: "registry", room: Infinity });
    const picks = pick(lines, {
      purse: { hasRoom: () => budget > 0, spend: () => budget-- },
      registryOf,
      isFresh: () => false,
      maxQueued: 0,
      starved,
    });
    ({ cursors, starved } = picks);
    for (const domain of picks.lookups) domain.at.push(minute);
  }
  return domains;
}

const steady = (count, budget) => Array.from({ length: count }, () => ({ after: 1, budget }));
const periods = fc.array(fc.constantFrom(1, 2, 5, 7, 15, 60), { minLength: 1, maxLength: 40, size: "max" });
const troubles = fc.array(fc.record({ after: fc.integer({ min: 1, max: 90 }), budget: fc.nat(12) }), { maxLength: 15 });

describe("the scheduler, for any mix of cadences", () => {
  it("checks each name exactly on its cadence while the budget lasts", () =>
    fc.assert(
      fc.property(periods, (mix) => {
        for (const { lane, at } of schedule(mix, steady(130, 45))) {
          expect(new Set(at.slice(1).map((minute, index) => minute - at[index]))).toEqual(new Set([Number(lane)]));
        }
      }),
      SEEDED,
    ));

  it("skips no name through missed runs and short budgets: none is checked twice before its whole lane has been", () =>
    fc.assert(
      fc.property(periods, troubles, (mix, runs) => {
        for (const members of Map.groupBy(schedule(mix, runs), ({ lane }) => lane).values()) {
          const spans = members.flatMap(({ at }) => at.slice(1).map((minute, index) => [at[index], minute]));
          const skipped = members.filter(({ at }) =>
            spans.some(([from, to]) => !at.some((minute) => minute >= from && minute <= to)),
          );
          expect(skipped).toEqual([]);
        }
      }),
      SEEDED,
    ));

  it("starves no lane when the budget is always short", () =>
    fc.assert(
      fc.property(periods, (mix) => {
        expect(schedule(mix, steady(400, 3)).filter(({ at }) => at.length === 0)).toEqual([]);
      }),
      SEEDED,
    ));

  it("spreads a full plan so that no minute is over the budget", () => {
    const mix = [
      [1, 10],
      [5, 50],
      [15, 150],
      [60, 900],
    ].flatMap(([period, count]) => Array(count).fill(period));
    const minutes = schedule(mix, steady(60, 1000)).flatMap(({ at }) => at);
    expect(new Set([...Map.groupBy(minutes, Number).values()].map(({ length }) => length))).toEqual(new Set([45]));
  });
});

describe("the budget", () => {
  const demandOf = (lanes) => ({ lane: new Map(Object.entries(lanes)), health: new Map() });
  const quietPeriodOf = (lanes, catchingUp) => quietPeriodFor(demandOf(lanes), limitsOf({}), catchingUp);

  it("shortens quiet names to an hour when it has room, but not while first checks wait", () => {
    expect([quietPeriodOf({ quiet: 100 }), quietPeriodOf({ quiet: 100 }, true)]).toEqual([60, 1440]);
  });

  it("stretches quiet names before any other", () => {
    const lanes = { quiet: 50_000, sixHourly: 1000, imminent: 20 };
    const period = quietPeriodOf(lanes);
    expect(period).toBeGreaterThan(1440);
    expect(lookupRate(demandOf(lanes), period)).toBeCloseTo(45, 1);
    expect(["imminent", "pendingDelete", "hourly", "5"].map((lane) => periodOf(lane, period))).toEqual([1, 15, 60, 5]);
  });
});
