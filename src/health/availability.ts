import type { Change } from "../lifecycle/events.ts";
import { DAY, iso, MINUTE, minuteOf } from "../lifecycle/time.ts";
import type { Gate } from "./gate.ts";
import { type HealthObservation, LEVELS, type Level, type Reach } from "./observation.ts";

const UPTIME_WINDOW = 30 * DAY;
/** A site that has been gone for this long, from a name that still resolves, was taken down on purpose. */
const RETIRED_AFTER = 30 * DAY;
const MAX_OUTAGES = 30;
const MAX_SAMPLES = 48;

export interface Availability {
  /** What the name is known to offer. It is down only when it offers less, so a parked or mail-only name is not. */
  level: Level;
  down: { since: number; reason: string } | null;
  dnsMs: number | null;
  httpsMs: number | null;
  httpsStatus: number | null;
  /** Uptime is counted from here. */
  countedFrom: number;
  outages: [from: number, to: number][];
  /** The latest checks: the minute, and the latency or `null` for a failure. */
  samples: [minute: number, ms: number | null][];
}

export function decideAvailability(
  known: Availability | undefined,
  seen: HealthObservation,
  gate: Gate,
): { availability: Availability | undefined; changes: Change[] } {
  const { reach, at } = seen;
  if (!reach) return { availability: known, changes: [] };
  const before = known ?? baseline(reach, at);
  const isRetired = before.down !== null && at - before.down.since >= RETIRED_AFTER && reach.level === "dns";
  const expected = Math.max(LEVELS.indexOf(before.level), before.down ? LEVELS.indexOf("dns") : 0);
  const isFailing = reach.broken || (!isRetired && LEVELS.indexOf(reach.level) < expected);
  const measured = measure(before, seen, reach, isFailing);

  const [was, is] = [before.down ? "down" : before.level, isFailing ? "down" : reach.level];
  const since = gate.pass("availability", "resolution", was === is ? null : is);
  if (since === null) return { availability: measured, changes: [] };
  if (isFailing) {
    const reason = reach.reason ?? "The site does not answer.";
    return {
      availability: { ...measured, down: { since, reason } },
      changes: [{ event: "down", details: { reason } }],
    };
  }
  const risen = { ...measured, level: reach.level, down: null };
  if (!before.down) return { availability: risen, changes: [] };
  if (isRetired && before.level === "site") return { availability: { ...risen, countedFrom: at }, changes: [] };
  return {
    availability: withOutage(risen, before.down.since, since),
    changes: [{ event: "up", details: { downSince: iso(before.down.since) } }],
  };
}

/** The share of the last 30 days, or of the time since counting began, outside confirmed outages. */
export function uptimePercent({ countedFrom, outages, down }: Availability, now: number): number {
  const from = Math.max(countedFrom, now - UPTIME_WINDOW);
  const spans: Availability["outages"] = down ? [...outages, [down.since, now]] : outages;
  const downtime = spans.reduce((sum, [start, end]) => sum + Math.max(0, end - Math.max(start, from)), 0);
  return Math.floor(100_000 * (1 - downtime / Math.max(now - from, MINUTE))) / 1000;
}

function baseline({ level }: Reach, at: number): Availability {
  return {
    level,
    down: null,
    dnsMs: null,
    httpsMs: null,
    httpsStatus: null,
    countedFrom: at,
    outages: [],
    samples: [],
  };
}

function measure(before: Availability, seen: HealthObservation, reach: Reach, isFailing: boolean): Availability {
  const { httpsMs, httpsStatus } = reach;
  const dnsMs = seen.dnsMs ?? null;
  const sample: Availability["samples"][number] = [minuteOf(seen.at), isFailing ? null : (httpsMs ?? dnsMs)];
  return { ...before, dnsMs, httpsMs, httpsStatus, samples: [...before.samples, sample].slice(-MAX_SAMPLES) };
}

function withOutage(availability: Availability, from: number, to: number): Availability {
  const outages = availability.outages.filter(([, end]) => end > to - UPTIME_WINDOW);
  outages.push([from, to]);
  // Forgetting an outage would flatter the percentage, so the time up to its end is forgotten with it.
  const forgotten = outages.length > MAX_OUTAGES ? outages.shift() : undefined;
  return { ...availability, outages, countedFrom: forgotten?.[1] ?? availability.countedFrom };
}
