// Due domains wait in lines: one for each queue, and one for each lane.

import { isFixedLane, type Lane } from "../lifecycle/cadence.ts";
import { isQuick, type Queue } from "../lifecycle/queues.ts";
import { accrue, type Cursor, ringSizeOf, START } from "../lifecycle/ring.ts";
import type { Census } from "../store/census.ts";
import type { Domain } from "../store/domain-row.ts";
import { type DueQuery, readDue } from "../store/due.ts";
import type { Progress } from "../store/runner.ts";
import { lanesOf, periodOf, type Shedding } from "../watchlist/budget.ts";
import type { RunContext } from "./context.ts";

/** The order in which the budget is spent. */
const RANKS = { confirm: 0, imminent: 1, scheduled: 2, quiet: 3, catchUp: 4 };
const LAST_RANK: Record<Shedding, number> = { none: RANKS.catchUp, lowest: RANKS.scheduled, scheduled: RANKS.imminent };

export interface Line {
  name: string;
  rank: number;
  /** Within a rank, the line that is furthest behind goes first. */
  lateness: number;
  query: DueQuery;
  due: Domain[];
}

export interface Schedule {
  census: Census<"lane" | "parked">;
  cursors: Progress["cursors"];
  quietPeriod: number;
  shedding: Shedding;
}

/** Each lane's cursor, after `minutes` have passed. A lane that has emptied loses its cursor. */
export function advanceCursors({ census, cursors, quietPeriod }: Schedule, minutes: number): Progress["cursors"] {
  const advance = (lane: Lane) =>
    accrue(cursors[lane] ?? START, ringSizeOf(lane), periodOf(lane, quietPeriod), minutes);
  return Object.fromEntries(lanesOf(census).map(([lane]) => [lane, advance(lane)]));
}

/** The lines that have a claim on this run, most urgent first. */
export async function readLines({ db, limits, startedAt }: RunContext, schedule: Schedule): Promise<Line[]> {
  const { census, cursors, quietPeriod, shedding } = schedule;
  // One more than can be served, to learn whether any are left.
  const limit = limits.lookups + 1;
  const ofQueue = (queue: Queue, rank: number, most = limit) => ({
    name: queue,
    rank,
    lateness: 1,
    query: { queue, limit: most },
  });

  function ofLane([lane, cursor]: [Lane, Cursor]): Omit<Line, "due"> {
    const rank = lane === "imminent" || lane === "quiet" ? RANKS[lane] : RANKS.scheduled;
    // In periods: a name is as late as the share of its lap that the lane owes.
    const lateness = cursor.owed / ringSizeOf(lane) + (isFixedLane(lane) ? 1 / periodOf(lane, quietPeriod) : 0);
    // A quick lane is read further, so that names at a paused host cannot hide the others.
    return { name: lane, rank, lateness, query: { lane, cursor, limit: isQuick(lane) ? 2 * limit : limit } };
  }

  const perHost = Math.max(3, Math.ceil(limit / census.parked.size));
  const lines = [
    ofQueue("confirm", RANKS.confirm),
    ofQueue("wake", RANKS.scheduled),
    ...(Object.entries(cursors) as [Lane, Cursor][]).map(ofLane),
    ofQueue("catchUp", RANKS.catchUp),
  ].filter(({ rank }) => rank <= LAST_RANK[shedding]);
  const parked = [...census.parked.keys()].map((host) => ofQueue(`host:${host}`, RANKS.catchUp, perHost));

  const all = [...lines, ...parked];
  const due = await readDue(
    db,
    all.map(({ query }) => query),
    startedAt,
  );
  const read = all.map((line, index) => ({ ...line, due: due[index] ?? [] }));
  // A confirmation that had to wait for its host is a confirmation still. Such names head their queues.
  const waiting = read.slice(lines.length).flatMap((line) => line.due.filter(({ knowledge }) => knowledge.sighting));
  read[0]?.due.push(...waiting);
  return read
    .filter(({ rank }) => rank <= LAST_RANK[shedding])
    .sort((a, b) => a.rank - b.rank || b.lateness - a.lateness);
}
