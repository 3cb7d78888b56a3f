import type { Event, EventName } from "../lifecycle/events.ts";
import { allOf, type Db, list, raw, type Statement, sql } from "./db.ts";
import { firstAttemptOf } from "./deliveries.ts";
import { type Guard, guardHolds, inChunks } from "./guarded.ts";
import { firstIdAt } from "./ids.ts";

/** An event, and the channels that should hear of it. */
export interface Alert {
  event: Event;
  channels: string[];
}

/** Records each event with one outbox row for each of its channels that the user has not disabled. */
export function recordAlerts(alerts: (Alert & { guard?: Guard })[]): Statement[] {
  return inChunks(alerts).flatMap((json) => [
    sql`
      INSERT INTO events
      SELECT value ->> '$.event.id', value ->> '$.event.fqdn', value ->> '$.event.event', value ->> 'event'
      FROM json_each(${json}) AS item WHERE ${guardHolds}`,
    sql`
      INSERT INTO deliveries (id, event_id, channel_id, state, next_attempt_at)
      SELECT (item.value ->> '$.event.id') || '-' || channels.id, item.value ->> '$.event.id', channels.id, 'pending',
        ${firstAttemptOf(raw("item.value -> 'event'"))}
      FROM json_each(${json}) AS item CROSS JOIN json_each(item.value, '$.channels') AS wanted CROSS JOIN channels
      WHERE channels.id = wanted.value AND (channels.enabled OR channels.standing ->> 'gone') AND ${guardHolds}`,
  ]);
}

export interface EventFilter {
  fqdn?: string;
  events?: EventName[];
  tag?: string;
  since?: number;
  until?: number;
}

/** Newest first. */
export async function listEvents(
  db: Db,
  filter: EventFilter,
  before: string | undefined,
  limit: number,
): Promise<Event[]> {
  const { fqdn, events, tag, since, until } = filter;
  const conditions = allOf([
    fqdn !== undefined && sql`fqdn = ${fqdn}`,
    events && sql`event IN ${list(events)}`,
    tag !== undefined && sql`EXISTS (SELECT 1 FROM json_each(body, '$.tags') WHERE value = ${tag})`,
    since !== undefined && sql`id >= ${firstIdAt(since)}`,
    until !== undefined && sql`id < ${firstIdAt(until)}`,
    before !== undefined && sql`id < ${before}`,
  ]);
  return read(db, sql`SELECT body FROM events WHERE ${conditions} ORDER BY id DESC LIMIT ${limit}`);
}

/** Names that were freed or changed hands, newest first. */
export function listDrops(db: Db, since: number, limit: number): Promise<Event[]> {
  return read(
    db,
    sql`
      SELECT body FROM events INDEXED BY events_of_drops WHERE is_drop AND id >= ${firstIdAt(since)}
      ORDER BY id DESC LIMIT ${limit}`,
  );
}

async function read(db: Db, statement: Statement): Promise<Event[]> {
  return (await db.all<{ body: string }>(statement)).map(({ body }) => JSON.parse(body));
}

/** A delivery's id begins with its event's, so both tables are cut at the same key. */
export function pruneEvents(before: number, limit: number): Statement[] {
  const key = firstIdAt(before);
  return [
    sql`DELETE FROM deliveries WHERE id IN (SELECT id FROM deliveries WHERE id < ${key} ORDER BY id LIMIT ${limit})`,
    sql`
      DELETE FROM events WHERE id IN (
        SELECT id FROM events WHERE id < min(${key}, coalesce((SELECT event_id FROM deliveries ORDER BY id LIMIT 1), ${key}))
        ORDER BY id LIMIT ${limit})`,
  ];
}
