import type { Message, SendResult } from "../alerts/channel.ts";
import { composeMessages, messagesPerRun } from "../alerts/channels/index.ts";
import { outcomeOf, shouldReport, standingAfter, UNREADABLE } from "../alerts/outbox.ts";
import { raiseSystem } from "../alerts/raise.ts";
import type { Event } from "../lifecycle/events.ts";
import { iso, MINUTE } from "../lifecycle/time.ts";
import { type Channel, configOf, readBacklogs, saveStanding } from "../store/channels.ts";
import type { Statement } from "../store/db.ts";
import { type Delivery, hurryDeliveries, isUrgent, readDueDeliveries, recordOutcomes } from "../store/deliveries.ts";
import { recordAlerts } from "../store/events.ts";
import type { Context } from "./context.ts";
import { logContained } from "./log.ts";

export interface Delivered {
  sent: number;
  failed: number;
}

/** Two, so that one message which a receiver always refuses cannot block those behind it. */
const FAILURES_A_RUN = 2;
/** Deliveries that have failed this often are sent apart from new ones, in case one of them is the cause. */
const STUBBORN = 3;
/** Each attempt writes two rows for each event, so a receiver that stays down is tried with only a few. */
const EVENTS_A_CHANNEL = { working: 100, failing: 20, down: 3 };
const DOWN_AFTER = 15 * MINUTE;
const SENDING_MS = 25_000;

const UNWORDABLE: SendResult = { ok: false, error: "The alert could not be worded. The Worker's log has the cause." };

/** How many subrequests a run keeps for a channel at most. */
export function allowanceOf({ type, standing }: Channel, now: number): number {
  if (now < (standing.pausedUntil ?? 0)) return 0;
  return standing.failingSince === undefined ? messagesPerRun(type) : FAILURES_A_RUN;
}

/** Writes the attempts that an earlier run made but could not record. Until then, nothing may be sent. */
export async function recordAttempts({ db, memory }: Context, alongside: Statement[] = []): Promise<void> {
  await db.batch([...recordOutcomes(memory.unrecorded), ...alongside]);
  memory.unrecorded = [];
}

/** Sends what is due in the outbox. Channels go side by side, so that a slow one holds up no other. */
export async function deliver(context: Context): Promise<Delivered> {
  const { db, memory } = context;
  const now = Date.now();
  const channels = await readBacklogs(db, now, 1);
  // The channel that has waited longest goes first, for when the budget does not reach all.
  const waiting = channels
    .filter((channel) => channel.due > 0 && allowanceOf(channel, now) > 0)
    .sort((a, b) => (a.standing.last?.at ?? 0) - (b.standing.last?.at ?? 0));
  const due = await readDueDeliveries(
    db,
    waiting.map((channel) => ({ id: channel.id, limit: eventsFor(channel, now) })),
    now,
  );
  const messages = await Promise.all(waiting.map((channel, index) => compose(channel, due[index] ?? [], context)));

  const statements = await Promise.all(
    waiting.map(async (channel, index) => {
      const results = await send(messages[index] ?? [], due[index] ?? [], context, now + SENDING_MS);
      return judge(channel, results, channels);
    }),
  );
  const sent = memory.unrecorded.filter(({ state }) => state === "sent").length;
  const failed = memory.unrecorded.length - sent;
  await recordAttempts(context, statements.flat());
  return { sent, failed };
}

function eventsFor({ standing: { failingSince } }: Channel, now: number): number {
  if (failingSince === undefined) return EVENTS_A_CHANNEL.working;
  return now - failingSince < DOWN_AFTER ? EVENTS_A_CHANNEL.failing : EVENTS_A_CHANNEL.down;
}

/** Oldest first, except that a name with urgent news takes all its events to the front. */
function inOrderOfSending(due: Delivery[]): Delivery[] {
  const urgentNames = new Set(due.filter(isUrgent).map(({ event }) => event.fqdn));
  const rankOf = ({ event }: Delivery) => (urgentNames.has(event.fqdn) ? 0 : 1);
  return due.toSorted((a, b) => rankOf(a) - rankOf(b) || (a.id < b.id ? -1 : 1));
}

async function compose(channel: Channel, due: Delivery[], context: Context): Promise<Message[]> {
  const config = await configOf(channel, context.env);
  const failing = (events: Event[], result: SendResult) => [
    { eventIds: events.map(({ id }) => id), send: async () => result },
  ];

  function messagesOf(events: Event[]): Message[] {
    if (events.length === 0) return [];
    try {
      return config ? composeMessages(channel.type, config, events, context) : failing(events, UNREADABLE);
    } catch (error) {
      logContained(channel.id, error);
      // Alone, all but the event at fault can still be sent.
      return events.length > 1 ? events.flatMap((event) => messagesOf([event])) : failing(events, UNWORDABLE);
    }
  }

  const { fresh = [], stubborn = [] } = Object.groupBy(inOrderOfSending(due), ({ attempts }) =>
    attempts < STUBBORN ? "fresh" : "stubborn",
  );
  return [fresh, stubborn]
    .flatMap((group) => messagesOf(group.map(({ event }) => event)))
    .slice(0, messagesPerRun(channel.type));
}

async function send(
  messages: Message[],
  due: Delivery[],
  { memory }: Context,
  deadline: number,
): Promise<SendResult[]> {
  const results: SendResult[] = [];
  for (const message of messages) {
    const result = await message.send();
    if (!result.ok && result.noBudget) break;
    results.push(result);
    const carried = due.filter(({ event }) => message.eventIds.includes(event.id));
    memory.unrecorded.push(...carried.map((delivery) => outcomeOf(delivery, result, Date.now())));
    const mustStop =
      !result.ok && (result.gone || result.retryAfter || results.filter(({ ok }) => !ok).length >= FAILURES_A_RUN);
    if (mustStop || Date.now() > deadline) break;
  }
  return results;
}

/** The channel's new standing. If it works again its retries are due now; if it has stopped, the others are told. */
function judge(channel: Channel, results: SendResult[], all: Channel[]): Statement[] {
  const [last, now] = [results.at(-1), Date.now()];
  if (!last) return [];
  const standing = results.reduce((before, result) => standingAfter(before, result, now), channel.standing);
  const hasRecovered = last.ok && (channel.standing.failingSince !== undefined || results.some(({ ok }) => !ok));
  if (hasRecovered) return [saveStanding(channel, standing), hurryDeliveries(channel.id)];
  if (last.ok || !shouldReport(standing, last, now)) return [saveStanding(channel, standing)];
  const since = iso(standing.failingSince ?? now);
  const details = { channelId: channel.id, channelLabel: channel.label ?? channel.type, since, error: last.error };
  const alert = raiseSystem(
    { event: "channelFailing", details },
    all.filter(({ id }) => id !== channel.id),
    now,
  );
  return [saveStanding(channel, { ...standing, reported: true }), ...recordAlerts([alert])];
}
