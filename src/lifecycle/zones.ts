import { DAY, dayOf, HOUR } from "./time.ts";

const formats = new Map<string, Intl.DateTimeFormat>();

/** How far a zone's clocks are ahead of UTC at one moment. */
function offsetAt(time: number, timeZone: string): number {
  const format = formats.get(timeZone) ?? new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
  formats.set(timeZone, format);
  const [, sign, hours, minutes] = format.format(time).match(/GMT([+-])(\d\d):(\d\d)/) ?? [];
  return sign ? (Number(hours) + Number(minutes) / 60) * HOUR * (sign === "-" ? -1 : 1) : 0;
}

/** The date in a zone, as days since the epoch. */
export function dateIn(timeZone: string, time: number): number {
  return dayOf(time + offsetAt(time, timeZone));
}

/** The moment at which a zone's clocks show `sinceMidnight` on `date`. */
export function momentIn(timeZone: string, date: number, sinceMidnight: number): number {
  const onTheWall = date * DAY + sinceMidnight;
  return onTheWall - offsetAt(onTheWall - offsetAt(onTheWall, timeZone), timeZone);
}
