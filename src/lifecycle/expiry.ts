import { AUTO_RENEW, DATE_TOLERANCE } from "./aspects.ts";
import { expiryOf, type Knowledge, type Watched, wants } from "./domain.ts";
import type { Change } from "./events.ts";
import type { Passage } from "./gate.ts";
import { marksOf, type ReminderPlan } from "./reminder-plan.ts";
import { DAY, HOUR, iso } from "./time.ts";

export interface Step {
  knowledge: Knowledge;
  changes: Change[];
}

/** How long a due reminder waits for the registry before it goes out on the stored date. */
const FRESH_LOOKUP_PATIENCE = HOUR;

/** Tells a renewal from the year that a registry adds by itself, which nobody may have paid for. */
export function followRenewal(before: Knowledge, { knowledge, turned }: Passage): Step {
  const [old, expiresAt] = [before.registration?.expiresAt, knowledge.registration?.expiresAt];
  const isAutomatic = knowledge.registration?.eppStatuses.includes(AUTO_RENEW);
  const settle = (autoRenewedFrom: number | null, ...changes: Change[]) => ({
    knowledge: { ...knowledge, autoRenewedFrom },
    changes,
  });
  if (knowledge.status !== "registered" || !expiresAt) return settle(null);
  if (turned || !old) return settle(isAutomatic ? expiresAt - 365 * DAY : null);

  const renewed = (from: number) =>
    settle(null, { event: "renewed", details: { before: iso(from), after: iso(expiresAt) } });
  const pending = before.autoRenewedFrom;
  if (expiresAt - old > DATE_TOLERANCE) {
    // A second year on top of the automatic one has been paid for.
    if (!isAutomatic || pending !== null) return renewed(old);
    return settle(old, { event: "expired", details: { expiresAt: iso(old), renewalUnconfirmed: true } });
  }
  if (pending === null || expiresAt - pending <= DATE_TOLERANCE) return settle(null);
  return isAutomatic ? settle(pending) : renewed(pending);
}

/** When the next reminder falls due. A time in the past means that it is owed. */
export function nextReminderAt(domain: Watched, plan: ReminderPlan): number | null {
  const { settings, knowledge } = domain;
  const expiresAt = expiryOf(domain);
  if (expiresAt === null || (knowledge.status !== "registered" && knowledge.status !== "unknown")) return null;
  if (!wants(settings, "expiring") && !wants(settings, "expired")) return null;
  const { reminded } = knowledge;
  const last = reminded && Math.abs(reminded.expiresAt - expiresAt) <= DATE_TOLERANCE ? reminded.at : 0;
  return marksOf(expiresAt, plan).find((mark) => mark > last) ?? null;
}

/** One reminder for however many marks have been crossed since the last. Call it only after a look-up. */
export function remind(domain: Watched, plan: ReminderPlan, now: number): Step {
  const { knowledge } = domain;
  const [dueAt, expiresAt] = [nextReminderAt(domain, plan), expiryOf(domain)];
  const isPublished = !!knowledge.registration?.expiresAt;
  const { failure, sighting } = knowledge;
  const mayBeRenewed = sighting?.differences.some((difference) => /^(expiresAt|status|holder):/.test(difference));
  const mustWait = failure ? isPublished && now - failure.since < FRESH_LOOKUP_PATIENCE : mayBeRenewed;
  if (dueAt === null || expiresAt === null || dueAt > now || mustWait) return { knowledge, changes: [] };

  const daysLeft = Math.ceil((expiresAt - now) / DAY);
  const change: Change =
    expiresAt > now
      ? { event: "expiring", details: { expiresAt: iso(expiresAt), daysLeft, verified: isPublished && !failure } }
      : { event: "expired", details: { expiresAt: iso(expiresAt), renewalUnconfirmed: false } };
  return { knowledge: { ...knowledge, reminded: { at: now, expiresAt } }, changes: [change] };
}
