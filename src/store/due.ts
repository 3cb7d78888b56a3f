// What a run reads to find its work. Every statement walks an index from a known place, up to a limit.

import type { Lane } from "../lifecycle/cadence.ts";
import type { HealthQueue, Queue } from "../lifecycle/queues.ts";
import { type Cursor, horizonOf, ringSizeOf } from "../lifecycle/ring.ts";
import { type Db, type Statement, sql } from "./db.ts";
import { type Domain, type DomainRow, fromRow } from "./domain-row.ts";

export type DueQuery = { limit: number } & (
  | { queue: Queue }
  | { healthQueue: HealthQueue }
  | { lane: Lane; cursor: Cursor }
);

/** The due domains for each query, in their order, all in one round trip. */
export async function readDue(db: Db, queries: DueQuery[], now: number): Promise<Domain[][]> {
  const parts = queries.map((query) => statementsOf(query, now));
  const results = await db.batch<DomainRow>(parts.flat());
  return parts.map((part, index) => results.splice(0, part.length).flat().slice(0, queries[index]?.limit).map(fromRow));
}

function statementsOf(query: DueQuery, now: number): Statement[] {
  const { limit } = query;
  if ("queue" in query) {
    return [
      sql`SELECT * FROM domains WHERE queue = ${query.queue} AND queue_at <= ${now} ORDER BY queue_at LIMIT ${limit}`,
    ];
  }
  if ("healthQueue" in query) {
    const isDue = sql`health_queue = ${query.healthQueue} AND health_at <= ${now}`;
    return [sql`SELECT * FROM domains WHERE ${isDue} ORDER BY health_at LIMIT ${limit}`];
  }
  const { lane, cursor } = query;
  const [horizon, size] = [horizonOf(cursor), ringSizeOf(lane)];
  const inLane = (range: Statement) =>
    sql`SELECT * FROM domains WHERE lane = ${lane} AND ${range} ORDER BY slot, fqdn LIMIT ${limit}`;
  const here = sql`(${cursor.slot}, ${cursor.fqdn})`;
  const ahead = inLane(sql`(slot, fqdn) > ${here} AND slot < ${horizon}`);
  const wrapped = inLane(horizon - size > cursor.slot ? sql`(slot, fqdn) <= ${here}` : sql`slot < ${horizon - size}`);
  return horizon === cursor.slot ? [] : horizon > size ? [ahead, wrapped] : [ahead];
}
