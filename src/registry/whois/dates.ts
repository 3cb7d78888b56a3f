import { HOUR, MINUTE } from "../../lifecycle/time.ts";
import { plausibleDate } from "../record.ts";

/** How each month's name begins in English, French, Spanish, Portuguese and German. */
const MONTHS = [
  /^(jan|ene)/,
  /^f[eé][bv]/,
  /^m[aä]r/,
  /^a[pvb]r/,
  /^ma[yi]/,
  /^(jun|juin)/,
  /^(jul|juil)/,
  /^a(ug|o[uû]|go)/,
  /^se[pt]/,
  /^o[cku]t/,
  /^nov/,
  /^d[eéi][cz]/,
];

/** Each gives a year, a month and a day. */
const DATE_FORMS = [
  /(?<!\d)(?<year>\d{4})[-./年 ] ?(?<month>\d\d?|\p{L}{3,10})[-./月 ] ?(?<day>\d\d?)(?!\d)/u,
  /(?<!\d)(?<day>\d\d?)[-./](?<month>\d\d?)[-./](?<year>\d{4})(?!\d)/,
  /(?<![\d:])(?<day>\d\d?)(?:st|nd|rd|th)?[-./ ](?:de )?(?<month>\p{L}{3,10})\.?,?[-./ ](?:de )?(?<year>\d{4})(?!\d)/u,
  /(?<!\p{L})(?<month>\p{L}{3,10})\.?[- ](?<day>\d\d?)(?:st|nd|rd|th)?,?[- ](?:[\d:]{8} (?:[a-z]{3,4} )?)?(?<year>\d{4})(?!\d)/u,
  /(?<![\d#])(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)(?:\d{6})?(?!\d)/,
];

const CLOCK = /(?<![\d:+])(\d\d?):(\d\d)(?::(\d\d))?(?:\.\d+)? ?(.*)/;
const OFFSET = /^\(?(?:utc|gmt)? ?([+-])(\d\d?):?(\d\d)?(?![\d-])/;

/** Abbreviations that mean one thing wherever they are used. */
const ZONE_HOURS = new Map(
  Object.entries({ jst: 9, kst: 9, cet: 1, cest: 2, eet: 2, eest: 3, msk: 3, clt: -4, clst: -3 }),
);

/** Reads a date in any of the registries' forms. One with no zone is taken as UTC, and is right to within a day. */
export function readDate(value: string, monthFirst = false): number | null {
  const text = value.slice(0, 80).toLowerCase().replace(/\s+/g, " ");
  for (const form of DATE_FORMS) {
    const { year = "", month = "", day = "" } = text.match(form)?.groups ?? {};
    const isSwapped = form === DATE_FORMS[1] && (monthFirst || Number(month) > 12);
    const date = isSwapped ? dateOf(year, day, month) : dateOf(year, month, day);
    if (date !== null) return plausibleDate(date + timeOfDay(text));
  }
  return null;
}

function dateOf(year: string, month: string, day: string): number | null {
  const index = /^\d/.test(month) ? Number(month) - 1 : MONTHS.findIndex((name) => name.test(month));
  const date = new Date(Date.UTC(Number(year), index, Number(day)));
  const exists = date.getUTCFullYear() === Number(year) && date.getUTCMonth() === index;
  return exists ? date.getTime() : null;
}

function timeOfDay(text: string): number {
  const [, hours = "0", minutes = "0", seconds = "0", rest = ""] = text.match(CLOCK) ?? [];
  if (Number(hours) > 24 || Number(minutes) > 59) return 0;
  return Number(hours) * HOUR + Number(minutes) * MINUTE + Number(seconds) * 1000 - offsetOf(rest);
}

function offsetOf(zone: string): number {
  const [, sign, hours, minutes = "0"] = zone.match(OFFSET) ?? [];
  if (sign && Number(hours) <= 14) return (sign === "-" ? -1 : 1) * (Number(hours) * HOUR + Number(minutes) * MINUTE);
  return (ZONE_HOURS.get(zone.match(/[a-z]+/)?.[0] ?? "") ?? 0) * HOUR;
}
