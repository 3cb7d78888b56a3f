import { HEALTH_COST } from "../health/check.ts";
import { MINUTE } from "../lifecycle/time.ts";
import { roomAtAny } from "../registry/pace.ts";
import { routeOf } from "../registry/route.ts";
import { readCensus } from "../store/census.ts";
import { type Channel, readBacklogs } from "../store/channels.ts";
import type { Domain } from "../store/domain-row.ts";
import { readDue } from "../store/due.ts";
import type { Progress } from "../store/runner.ts";
import { readUsage } from "../store/usage.ts";
import { quietPeriodFor, type Shedding, sheddingOf, shortageOf } from "../watchlist/budget.ts";
import type { RunContext } from "./context.ts";
import { advanceCursors, readLines } from "./lines.ts";
import { questionOf } from "./observe.ts";
import { inOrderOfAsking } from "./order.ts";
import { PATIENCE, type Picks, pick } from "./pick.ts";
import { createPurse } from "./purse.ts";

export interface Plan extends Pick<Picks, "lookups" | "postponed"> {
  /** Due health checks in order, to be made as far as the budget goes. */
  health: Domain[];
  /** Subrequests kept for deliveries and the heartbeat, which observing must leave alone. */
  reserved: number;
  channels: Channel[];
  shedding: Shedding;
  shortage: string | null;
  /** Where things stand once this plan has been carried out. */
  progress: Progress;
}

/** Chooses what this run looks at. It reads only what is due, never the watchlist. */
export async function plan(context: RunContext, last: Progress): Promise<Plan> {
  const { db, limits, settings, startedAt, run } = context;
  const [census, usage, channels] = await Promise.all([
    readCensus(db, ["lane", "health", "parked"]),
    readUsage(db, startedAt),
    readBacklogs(db, startedAt, limits.deliveries),
  ]);
  const quietPeriod = quietPeriodFor(census, limits, last.catchingUp);
  const shedding = sheddingOf(census, usage.rowsWritten, limits, startedAt);
  const schedule = { census, cursors: last.cursors, quietPeriod, shedding };
  const cursors = advanceCursors(schedule, run - (last.minute ?? run - 1));
  const [lines, health] = settings.pausedAll
    ? [[], []]
    : await Promise.all([readLines(context, { ...schedule, cursors }), readHealth(context, shedding)]);

  const scheduledHealth = health.find(({ healthBooking }) => healthBooking?.queue !== "spare");
  const healthWait = last.starved.health ?? 0;
  const forHealth = scheduledHealth && healthWait >= PATIENCE ? HEALTH_COST[scheduledHealth.settings.purpose] : 0;
  const purse = createPurse(context, channels, forHealth);
  const registryOf = registriesOf(context);
  const picks = pick(lines, {
    purse,
    registryOf,
    isFresh: ({ lane, knowledge }) =>
      lane === "quiet" && startedAt - (knowledge.checkedAt ?? 0) < (quietPeriod * MINUTE) / 2,
    maxQueued: limits.lookups,
    starved: last.starved,
  });

  // Slow sites must not hold up an alert, so health gives way to a run that is about to confirm something.
  const givesWay = forHealth === 0 && picks.lookups.some(({ knowledge }) => knowledge.sighting);
  const starved = { ...picks.starved, ...(scheduledHealth && { health: healthWait + 1 }) };
  return {
    lookups: inOrderOfAsking(picks.lookups, (domain) => registryOf(domain).host, startedAt),
    postponed: picks.postponed,
    health: givesWay ? [] : health,
    reserved: purse.reserved(),
    channels,
    shedding,
    shortage: settings.pausedAll ? null : shortageOf(census, quietPeriod, shedding, limits),
    progress: {
      ...last,
      minute: run,
      quietPeriod,
      starved,
      catchingUp: picks.catchingUp,
      cursors: { ...cursors, ...picks.cursors },
    },
  };
}

async function readHealth({ db, limits, startedAt }: RunContext, shedding: Shedding): Promise<Domain[]> {
  if (shedding !== "none") return [];
  // Spare checks write two rows each, so few are made even when many subrequests are left.
  const [limit, spare] = limits.plan === "free" ? [16, 3] : [300, 100];
  const queries = [
    { healthQueue: "confirm", limit },
    { healthQueue: "scheduled", limit },
    { healthQueue: "spare", limit: spare },
  ] as const;
  return (await readDue(db, [...queries], startedAt)).flat();
}

function registriesOf({
  directory,
  settings,
  memory,
  limits,
  startedAt,
}: RunContext): (domain: Domain) => { host: string; room: number } {
  return (domain) => {
    const { host, servers } = routeOf(questionOf(domain), directory, settings.registryServers);
    return { host, room: Math.min(roomAtAny(memory.registries, servers, "run", startedAt), limits.lookupsPerHost) };
  };
}
