import { openFindings } from "../health/check.ts";
import { isFixedLane, laneOf } from "../lifecycle/cadence.ts";
import { bookingOf, healthBookingOf } from "../lifecycle/queues.ts";
import { planFor, type ReminderPlan } from "../lifecycle/reminder-plan.ts";
import { hashedSlotOf } from "../lifecycle/ring.ts";
import { type Domain, STORED_PROBLEMS, type StoredProblem } from "../store/domain-row.ts";
import type { Settings } from "../store/settings.ts";

export function remindersOf(domain: Domain, settings: Settings): ReminderPlan {
  return planFor(domain.settings.tags, settings.reminders, settings.tagReminders);
}

/**
 * Works out when a domain is next checked, and what is wrong with it, from its settings and what we know.
 * `pickSlot` is needed only where a fixed cadence may have been set or changed.
 */
export function arrange(
  domain: Domain,
  settings: Settings,
  now: number,
  pickSlot?: (period: number) => number,
): Domain {
  const lane = laneOf(domain, now);
  // A slot beyond the ring would never fall due.
  const fixedSlot = () => (lane === domain.lane || !pickSlot ? domain.slot % Number(lane) : pickSlot(Number(lane)));
  const regular = healthBookingOf(domain, domain.health?.checkedAt ?? null);
  return {
    ...domain,
    lane,
    slot: isFixedLane(lane) ? fixedSlot() : hashedSlotOf(domain.fqdn),
    booking: bookingOf(domain, lane, remindersOf(domain, settings)),
    healthBooking: regular && domain.healthBooking?.queue === "confirm" ? domain.healthBooking : regular,
    problems: problemsOf(domain),
  };
}

function problemsOf({ settings, knowledge, health }: Domain): StoredProblem[] {
  if (settings.paused) return [];
  const isOwn = settings.purpose === "own";
  const has: Record<StoredProblem, boolean> = {
    checkFailing: knowledge.failure !== null,
    findings: isOwn && !!health && openFindings(health, settings.mutedFindings).some(({ muted }) => !muted),
    expiringCertificate: isOwn && !!health?.reminded && health.reminded.expiresAt === health.certificate?.expiresAt,
    renewalUnconfirmed: isOwn && knowledge.autoRenewedFrom !== null,
  };
  return STORED_PROBLEMS.filter((problem) => has[problem]);
}
