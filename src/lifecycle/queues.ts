import { basePeriodOf, type Lane } from "./cadence.ts";
import { dropSoonAt } from "./decide.ts";
import type { Watched } from "./domain.ts";
import { nextReminderAt } from "./expiry.ts";
import type { ReminderPlan } from "./reminder-plan.ts";
import { hashedSlotOf } from "./ring.ts";
import { DAY, HOUR, MINUTE, minuteOf } from "./time.ts";

/**
 * Besides its lane, a name can wait in one queue for a check out of turn: `confirm` for the second sighting, `wake`
 * for a reminder or warning, `catchUp` for a first check or a retry, `host:...` for a registry that had no room.
 */
export type Queue = "confirm" | "wake" | "catchUp" | `host:${string}`;

export interface Booking {
  queue: Queue;
  at: number;
}

/** `confirm` is for a second sighting, `scheduled` for a cadence, and `spare` for whatever budget is left over. */
export type HealthQueue = "confirm" | "scheduled" | "spare";

export interface HealthBooking {
  queue: HealthQueue;
  at: number;
}

export const OWN_HEALTH_CADENCE = 60;

/** A quick lane comes round again sooner than a queue would, and costs no write. */
export function isQuick(lane: Lane): boolean {
  return basePeriodOf(lane) <= 5;
}

export function hostOfQueue(queue: Queue): string | null {
  return queue.startsWith("host:") ? queue.slice("host:".length) : null;
}

/** The check out of turn that a domain needs next, if any. */
export function bookingOf(domain: Watched, lane: Lane, reminders: ReminderPlan): Booking | null {
  const { checkedAt, sighting, failure } = domain.knowledge;
  if (lane === "idle") return null;
  if (checkedAt === null) return { queue: "catchUp", at: domain.addedAt };

  const failingFor = failure ? checkedAt - failure.since : 0;
  if (sighting) {
    const wait = failingFor < 10 * MINUTE ? 0 : Math.min(failingFor / 4, 30 * MINUTE);
    return { queue: "confirm", at: Math.round(checkedAt + wait) };
  }
  const wakeAt = wakingOf(domain, reminders);
  if (failure && !isQuick(lane)) {
    const retryAt = Math.round(checkedAt + Math.min(Math.max(failingFor / 2, 2 * MINUTE), 6 * HOUR));
    if (wakeAt === null || wakeAt > retryAt) return { queue: "catchUp", at: retryAt };
    // A reminder that is owed already is waiting for an answer, and so for the retry.
    return { queue: "wake", at: wakeAt > checkedAt ? wakeAt : retryAt };
  }
  return wakeAt === null ? null : { queue: "wake", at: wakeAt };
}

/** When a domain's next reminder or warning falls due, if it has one. */
export function wakingOf(domain: Watched, reminders: ReminderPlan): number | null {
  const times = [nextReminderAt(domain, reminders), dropSoonAt(domain.knowledge)].filter((at) => at !== null);
  return times.length ? Math.min(...times) : null;
}

/** The next regular health check of a domain, if it has any. */
export function healthBookingOf(domain: Watched, checkedAt: number | null): HealthBooking | null {
  const { paused, purpose, healthCadenceMinutes } = domain.settings;
  const { status } = domain.knowledge;
  if (paused || status === "available" || status === "reserved") return null;
  if (purpose === "own" || healthCadenceMinutes !== null) {
    const cadence = healthCadenceMinutes ?? OWN_HEALTH_CADENCE;
    return { queue: "scheduled", at: checkedAt === null ? domain.addedAt : nextBeat(domain.fqdn, cadence, checkedAt) };
  }
  const mayBeInDns = status === "registered" || domain.provider !== null;
  return mayBeInDns ? { queue: "spare", at: checkedAt === null ? domain.addedAt : checkedAt + DAY } : null;
}

/** Each name keeps a beat of its own, so names added together spread out, and one late check does not delay the next. */
function nextBeat(fqdn: string, cadence: number, after: number): number {
  const minute = minuteOf(after);
  return (minute + cadence - ((minute + hashedSlotOf(fqdn)) % cadence)) * MINUTE;
}
