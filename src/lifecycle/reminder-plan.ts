import { DAY, HOUR } from "./time.ts";

export interface ReminderPlan {
  /** Remind on crossing each of these many days before expiry. */
  days: number[];
  /** Also every 3 days in the last month, daily in the last two weeks, and every 3 hours in the last week. */
  insistent: boolean;
}

export const DEFAULT_REMINDERS: ReminderPlan = { days: [60, 30, 14, 7, 3, 1], insistent: false };

const INSISTENT_STEPS = [
  { from: 30 * DAY, until: 14 * DAY, every: 3 * DAY },
  { from: 14 * DAY, until: 7 * DAY, every: DAY },
  { from: 7 * DAY, until: 0, every: 3 * HOUR },
  // Past the date there is usually still time to renew.
  { from: 0, until: -45 * DAY, every: DAY },
];

/** A domain follows the plans of all its tags that have one, and otherwise the general plan. */
export function planFor(tags: string[], general: ReminderPlan, byTag: Record<string, ReminderPlan>): ReminderPlan {
  const plans = Object.entries(byTag).flatMap(([tag, plan]) => (tags.includes(tag) ? [plan] : []));
  if (plans.length === 0) return general;
  return { days: plans.flatMap(({ days }) => days), insistent: plans.some(({ insistent }) => insistent) };
}

/** The moments at which a reminder falls due, in order. The expiry itself is one. */
export function marksOf(expiresAt: number, { days, insistent }: ReminderPlan): number[] {
  const leads = [0, ...days.map((count) => count * DAY)];
  for (const { from, until, every } of insistent ? INSISTENT_STEPS : []) {
    for (let lead = from; lead > until; lead -= every) leads.push(lead);
  }
  return leads.map((lead) => expiresAt - lead).sort((a, b) => a - b);
}
