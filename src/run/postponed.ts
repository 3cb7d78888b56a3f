// What becomes of a domain that was due, but whose registry was not asked.

import { type Booking, isQuick, wakingOf } from "../lifecycle/queues.ts";
import type { Lookup } from "../lifecycle/status.ts";
import { HOUR, MINUTE } from "../lifecycle/time.ts";
import { blindnessAt } from "../registry/outages.ts";
import type { Domain } from "../store/domain-row.ts";
import { remindersOf } from "../watchlist/arrange.ts";
import type { Context } from "./context.ts";

type Postponing = Pick<Context, "settings" | "memory">;

const REMINDER_RETRY = 20 * MINUTE;

/** Places in a host's queue ahead of the other names, which go by the time at which they joined it. */
const HEAD = { confirmation: 0, reminder: 1 };

/** A name that cannot even be asked about, through an hour's outage, has failed: its reminders must not wait for ever. */
export function standIn({ knowledge, lane }: Domain, host: string, { memory }: Postponing, now: number): Lookup | null {
  const outage = blindnessAt(memory.registries, host, now);
  if (!outage || (isQuick(lane) && knowledge.failure && now - (knowledge.checkedAt ?? 0) < HOUR)) return null;
  return {
    status: "indeterminate",
    reason: outage.reason,
    source: knowledge.source ?? "rdap",
    server: host,
    checkedAt: now,
  };
}

/** Where a domain waits for its registry. */
export function bookingToWait(
  domain: Domain,
  host: string,
  { settings, memory }: Postponing,
  now: number,
): Booking | null {
  const { lane, booking, knowledge } = domain;
  const isOwed = booking !== null && booking.at <= now;
  if (isQuick(lane) && !isOwed) return booking;

  const wakeAt = wakingOf(domain, remindersOf(domain, settings)) ?? Infinity;
  const pausedUntil = memory.registries.paces[host]?.pausedUntil ?? 0;
  // A host's queue stands still through a pause, which a reminder must not sit out.
  const lookAgainAt = Math.max(wakeAt, now + REMINDER_RETRY);
  if (!knowledge.sighting && lookAgainAt < pausedUntil) return { queue: "wake", at: lookAgainAt };

  const queue = `host:${host}` as const;
  if (booking?.queue === queue) return booking;
  if (knowledge.sighting) return { queue, at: HEAD.confirmation };
  return { queue, at: wakeAt <= now ? HEAD.reminder : now };
}
