import type { Budget } from "../../src/api/schemas/budget.ts";
import type { Event } from "../../src/lifecycle/events.ts";
import { MINUTE } from "../../src/lifecycle/time.ts";
import type { Spent } from "../local/simulated.ts";
import { atLeast, atMost, type Figure, percentile, shown, total } from "./figures.ts";
import type { Turn } from "./population.ts";
import { runFor, type Steady } from "./steady.ts";

/** Minutes from a drop to its alert. For one that was still to come, the minutes until the simulation ended. */
interface Delay {
  minutes: number;
  alerted: boolean;
}

export interface Day {
  runs: Spent[];
  lookups: number;
  ownHealthChecks: number;
  drops: Delay[];
  suddenDrops: Delay[];
  falseAlerts: number;
  /** At the end of the day. */
  budget: Budget;
}

const MINUTES_A_DAY = 1440;

export function liveDay({ site, population }: Steady): Promise<Day> {
  return site.run({}, async (app) => {
    const { internet } = app;
    const [askedBefore, resolvedBefore] = [internet.registries.asked.length, internet.dns.asked.length];
    const runs = await runFor(MINUTES_A_DAY, app, population);
    const lookups = internet.registries.asked.length - askedBefore;
    const own = new Set(population.own);
    const ownHealthChecks = internet.dns.asked
      .slice(resolvedBefore)
      .filter(({ name, type }) => type === "NS" && own.has(name)).length;
    // For a drop in the day's last minutes.
    await runFor(3, app, population);

    const alerts = internet.receivers.received
      .map(({ at, body }) => ({ at, ...(JSON.parse(body) as Event) }))
      .filter(({ event }) => event === "available");
    function delayOf(drop: Turn): Delay {
      const alert = alerts.find(({ fqdn }) => fqdn === drop.fqdn);
      return { minutes: ((alert?.at ?? internet.now) - drop.at) / MINUTE, alerted: !!alert };
    }
    const isFalse = ({ fqdn, at }: (typeof alerts)[number]) => {
      const { stage, changedAt } = internet.registries.get(fqdn ?? "");
      return stage !== "available" || at < changedAt;
    };
    const [drops, suddenDrops] = [population.drops.map(delayOf), population.suddenDrops.map(delayOf)];
    const falseAlerts = alerts.filter(isFalse).length;
    const budget = await app.must<Budget>("GET", "/budget");
    return { runs, lookups, ownHealthChecks, drops, suddenDrops, falseAlerts, budget };
  });
}

const minutesAt = (delays: Delay[], share: number) =>
  percentile(
    delays.map(({ minutes }) => minutes),
    share,
  );

function describe(delays: Delay[]): string {
  const alerted = delays.filter(({ alerted }) => alerted).length;
  return `${alerted} of ${delays.length} alerted; median ${shown(minutesAt(delays, 0.5))} min`;
}

function commonestCadence({ lanes }: Budget): string {
  const largest = lanes.reduce((most, lane) => (lane.names > most.names ? lane : most));
  return `${shown(largest.everyMinutes / 60)} h`;
}

export function dayFigures(day: Day, baseline: Day): Figure[] {
  const { runs, budget } = day;
  const [ours, theirs] = [minutesAt(day.drops, 0.95), minutesAt(baseline.drops, 0.95)];
  const peakOf = (key: keyof Spent) => Math.max(...runs.map((run) => run[key]));
  return [
    { name: "Drops after pending delete", value: describe(day.drops) },
    atMost("  drop to alert, 95th percentile", ours, 2, " min"),
    { name: "  baseline", value: describe(baseline.drops) },
    { name: "  baseline, 95th percentile, no less than", value: `${shown(theirs)} min` },
    atLeast("  times sooner than the baseline", theirs / ours, 30),
    { name: "Drops with no warning, within the day", value: describe(day.suddenDrops) },
    { name: "  baseline", value: describe(baseline.suddenDrops) },
    { name: "Subrequests a minute that usual cadences need", value: shown(budget.neededPerMinute) },
    { name: "  most names are checked every", value: commonestCadence(budget) },
    { name: "  baseline", value: commonestCadence(baseline.budget) },
    atMost('False "available" alerts', day.falseAlerts, 0),
    { name: "Look-ups a day, and the baseline's", value: `${shown(day.lookups)}; ${shown(baseline.lookups)}` },
    atLeast("Health checks of own names, of 1,200", day.ownHealthChecks, 1150),
    atMost("Subrequests in a run, most", peakOf("subrequests"), 50),
    atMost("D1 queries in a run, most", peakOf("d1Queries"), 50),
    atMost("D1 rows written a day", total(runs, "rowsWritten"), 80_000),
    atMost("D1 rows read a day", total(runs, "rowsRead"), 2_500_000),
    atMost("KV writes a day", total(runs, "kvWrites"), 100),
  ];
}
