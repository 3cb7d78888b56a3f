import { count } from "./numbers.ts";

export const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export type Zone = "local" | "utc";

const DATE = { day: "numeric", month: "short", year: "numeric" } as const;
const CLOCK = { hour: "2-digit", minute: "2-digit", hourCycle: "h23" } as const;
const STYLES = { date: DATE, clock: CLOCK, moment: { ...DATE, ...CLOCK, timeZoneName: "short" } } as const;
export type TimeStyle = keyof typeof STYLES;

// Making a format is slow, and a list shows hundreds of times.
const formats: Record<string, Intl.DateTimeFormat> = {};

export function formatTime(time: string, style: TimeStyle, zone: Zone): string {
  const timeZone = zone === "utc" ? "UTC" : undefined;
  const key = `${style} ${zone}`;
  formats[key] ??= new Intl.DateTimeFormat("en-GB", { ...STYLES[style], timeZone });
  return formats[key].format(new Date(time));
}

/** In its largest unit, rounded down: a deadline never looks further off than it is. */
export function roughly(span: number): string {
  if (span < HOUR) return `${Math.floor(span / MINUTE)} min`;
  if (span < 2 * DAY) return `${Math.floor(span / HOUR)} h`;
  if (span < 100 * DAY) return `${Math.floor(span / DAY)} days`;
  return span < 730 * DAY ? `${Math.floor(span / (30.44 * DAY))} months` : `${Math.floor(span / (365 * DAY))} years`;
}

export function countdown(span: number): string {
  const [days, hours, minutes] = [span / DAY, (span % DAY) / HOUR, (span % HOUR) / MINUTE].map(Math.floor);
  if (span >= 7 * DAY) return `${days} days`;
  if (days) return `${days} d ${hours} h`;
  return hours ? `${hours} h ${minutes} min` : `${minutes || "under 1"} min`;
}

export function relative(time: string, now: number): string {
  const ahead = Date.parse(time) - now;
  if (Math.abs(ahead) < MINUTE) return ahead > 0 ? "within a minute" : "just now";
  return ahead > 0 ? `in ${roughly(ahead)}` : `${roughly(-ahead)} ago`;
}

export function period(minutes: number): string {
  if (minutes === 1440) return "1 day";
  return minutes % 60 === 0 ? count(minutes / 60, "hour") : `${minutes} min`;
}

export function every(minutes: number): string {
  return minutes === 1 ? "Every minute" : `Every ${period(minutes).replace(/^1 /, "")}`;
}

/** For a `datetime-local` input, which works in the browser's zone. */
export function toLocalInput(time: string): string {
  const date = new Date(time);
  return new Date(date.getTime() - date.getTimezoneOffset() * MINUTE).toISOString().slice(0, 16);
}
