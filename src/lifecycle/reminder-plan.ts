export interface ReminderPlan {
  /** Remind on crossing each of these many days before expiry. */
  days: number[];
  /** Also every 3 days in the last month, daily in the last two weeks, and every 3 hours in the last week. */
  insistent: boolean;
}

export const DEFAULT_REMINDERS: ReminderPlan = { days: [60, 30, 14, 7, 3, 1], insistent: false };
