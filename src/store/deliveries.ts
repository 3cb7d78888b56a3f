import type { Event } from "../lifecycle/events.ts";
import { allOf, type Db, list, raw, type Statement, sql } from "./db.ts";
import { inChunks } from "./guarded.ts";

export const DELIVERY_STATES = ["pending", "sent", "failed"] as const;
export type DeliveryState = (typeof DELIVERY_STATES)[number];

/** Where a delivery stands after an attempt. */
export interface Outcome {
  id: string;
  state: DeliveryState;
  attempts: number;
  nextAttemptAt: number;
  lastAttemptAt: number | null;
  failingSince: number | null;
  error: string | null;
}

export interface Delivery extends Outcome {
  channelId: string;
  event: Event;
}

type Row = Omit<Delivery, "event"> & { body: string };

const SELECT = raw(`
  SELECT deliveries.id, channel_id AS channelId, state, attempts, next_attempt_at AS nextAttemptAt,
    last_attempt_at AS lastAttemptAt, failing_since AS failingSince, error, body
  FROM deliveries CROSS JOIN events ON events.id = event_id`);

const fromRow = ({ body, ...row }: Row): Delivery => ({ ...row, event: JSON.parse(body) });

/**
 * The `next_attempt_at` of a delivery that need not wait, given its event as JSON. A change of status or holder gets
 * -1, which puts it ahead of any backlog. A new name's first status does not, since an import brings thousands.
 */
export function firstAttemptOf(event: Statement): Statement {
  return sql`
    -(${event} ->> 'event' = 'reregistered'
      OR coalesce(${event} ->> 'oldStatus' NOT IN ('unknown', ${event} ->> 'newStatus'), 0))`;
}

export function isUrgent({ nextAttemptAt }: Delivery): boolean {
  return nextAttemptAt < 0;
}

/** The due deliveries of each channel: urgent ones, then new ones, then retries. */
export async function readDueDeliveries(
  db: Db,
  channels: { id: string; limit: number }[],
  now: number,
): Promise<Delivery[][]> {
  const statements = channels.map(
    ({ id, limit }) => sql`
      ${SELECT} WHERE state = 'pending' AND channel_id = ${id} AND next_attempt_at <= ${now}
      ORDER BY next_attempt_at, deliveries.id LIMIT ${limit}`,
  );
  return (await db.batch<Row>(statements)).map((rows) => rows.map(fromRow));
}

export function recordOutcomes(outcomes: Outcome[]): Statement[] {
  return inChunks(outcomes).map(
    (json) => sql`
      UPDATE deliveries SET state = value ->> 'state', attempts = value ->> 'attempts', error = value ->> 'error',
        next_attempt_at = value ->> 'nextAttemptAt', last_attempt_at = value ->> 'lastAttemptAt',
        failing_since = value ->> 'failingSince'
      FROM json_each(${json}) WHERE deliveries.id = value ->> 'id' AND (state = 'pending' OR value ->> 'state' = 'sent')`,
  );
}

export interface DeliveryFilter {
  ids?: string[];
  state?: DeliveryState;
  channelId?: string;
  eventId?: string;
}

/** Newest first. */
export async function listDeliveries(
  db: Db,
  { ids, state, channelId, eventId }: DeliveryFilter,
  before: string | undefined,
  limit: number,
): Promise<Delivery[]> {
  const conditions = allOf([
    ids && sql`deliveries.id IN ${list(ids)}`,
    // A partial index is used only for a literal.
    state && raw(`state = '${DELIVERY_STATES.find((known) => known === state)}'`),
    channelId !== undefined && sql`channel_id = ${channelId}`,
    eventId !== undefined && sql`deliveries.id > ${`${eventId}-`} AND deliveries.id < ${`${eventId}.`}`,
    before !== undefined && sql`deliveries.id < ${before}`,
  ]);
  return (await db.all<Row>(sql`${SELECT} WHERE ${conditions} ORDER BY deliveries.id DESC LIMIT ${limit}`)).map(
    fromRow,
  );
}

/** Puts a delivery at the head of its channel's queue, with a new day of retries. */
export async function requeueDelivery(db: Db, id: string): Promise<void> {
  await db.all(
    sql`UPDATE deliveries SET state = 'pending', next_attempt_at = -1, failing_since = NULL WHERE id = ${id}`,
  );
}

/** The channel has been mended, so its deliveries need not sit out their waits. */
export function hurryDeliveries(channelId: string): Statement {
  return sql`
    UPDATE deliveries SET next_attempt_at = coalesce((SELECT ${firstAttemptOf(raw("body"))} FROM events WHERE id = event_id), 0)
    WHERE state = 'pending' AND channel_id = ${channelId} AND next_attempt_at > 0`;
}

export function abandonDeliveries(channelId: string, error: string): Statement {
  return sql`UPDATE deliveries SET state = 'failed', error = ${error} WHERE state = 'pending' AND channel_id = ${channelId}`;
}

/** Counted up to `limit` each, since counting reads rows. */
export async function countOutbox(db: Db, limit: number): Promise<{ pending: number; failed: number }> {
  const counts = await db.first<{ pending: number; failed: number }>(sql`
    SELECT (SELECT count(*) FROM (SELECT 1 FROM deliveries WHERE state = 'pending' LIMIT ${limit})) AS pending,
      (SELECT count(*) FROM (SELECT 1 FROM deliveries WHERE state = 'failed' LIMIT ${limit})) AS failed`);
  return counts ?? { pending: 0, failed: 0 };
}
