// Inside the Worker a time is milliseconds since the epoch; it becomes ISO 8601 where it leaves.

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export function iso(time: number): string;
export function iso(time: number | null): string | null;
export function iso(time: number | null): string | null {
  return time === null ? null : new Date(time).toISOString();
}

/** Whole UTC days since the epoch. */
export function dayOf(time: number): number {
  return Math.floor(time / DAY);
}

/** Whole minutes since the epoch. A run is known by its minute. */
export function minuteOf(time: number): number {
  return Math.floor(time / MINUTE);
}
