import { eventOf } from "../alerts/raise.ts";
import { openFindings } from "../health/check.ts";
import { expiryOf } from "../lifecycle/domain.ts";
import type { EventDetails } from "../lifecycle/events.ts";
import { dropWindowOf } from "../lifecycle/forecast.ts";
import { DAY, HOUR, iso } from "../lifecycle/time.ts";
import { type Channel, type DigestPeriod, saveDigestTime } from "../store/channels.ts";
import type { Db, Statement } from "../store/db.ts";
import { readOutlook } from "../store/domains.ts";
import { recordAlerts } from "../store/events.ts";
import { logContained } from "./log.ts";

const SENT_AT = 8 * HOUR;
/** The epoch was a Thursday. */
const FIRST_MONDAY = 4 * DAY;
const AHEAD = 30 * DAY;
const ENTRIES = 25;
const DIGESTS_A_RUN = 3;

/** 08:00 UTC of the next day, or of the next Monday. */
export function nextDigestAt(period: DigestPeriod, now: number): number {
  const [origin, step] = period === "daily" ? [SENT_AT, DAY] : [FIRST_MONDAY + SENT_AT, 7 * DAY];
  return origin + (Math.floor((now - origin) / step) + 1) * step;
}

/** Puts the digests that are due in the outbox. Each covers its channel's own domains, and an empty one is not sent. */
export async function prepareDigests(db: Db, channels: Channel[], now: number): Promise<Statement[]> {
  const due = channels.filter(({ digestAt }) => digestAt && digestAt <= now).slice(0, DIGESTS_A_RUN);
  return (await Promise.all(due.map((channel) => prepareDigest(db, channel, now)))).flat();
}

async function prepareDigest(db: Db, { id, digest }: Channel, now: number): Promise<Statement[]> {
  if (!digest) return [];
  try {
    const details = await digestOf(db, id, digest, now);
    const isEmpty = details.findings.length + details.expiries.length + details.drops.length === 0;
    const alerts = isEmpty ? [] : [{ event: eventOf({ event: "digest", details }, now), channels: [id] }];
    return [saveDigestTime(id, nextDigestAt(digest, now)), ...recordAlerts(alerts)];
  } catch (error) {
    logContained(id, error);
    return [saveDigestTime(id, now + HOUR)];
  }
}

async function digestOf(db: Db, channel: string, period: DigestPeriod, now: number): Promise<EventDetails["digest"]> {
  const { drops, renewals, troubled } = await readOutlook(
    db,
    { channel, paused: false },
    { limit: ENTRIES + 1, until: now + AHEAD, lists: ["drops", "renewals", "troubled"] },
  );
  const findings = troubled.flatMap(({ fqdn, health, settings, problems }) => {
    const open = health && problems.includes("findings") ? openFindings(health, settings.mutedFindings) : [];
    return open
      .filter(({ muted }) => !muted)
      .map(({ code, severity, title, fix }) => ({ fqdn, code, severity, title, fix }));
  });
  const expiries = renewals.map((domain) => ({ fqdn: domain.fqdn, expiresAt: iso(expiryOf(domain) ?? now) }));
  const windows = drops.flatMap(({ fqdn, knowledge }) =>
    knowledge.forecast ? { fqdn, ...dropWindowOf(knowledge.forecast) } : [],
  );
  return {
    period,
    findings: findings.slice(0, ENTRIES),
    expiries: expiries.slice(0, ENTRIES),
    drops: windows.slice(0, ENTRIES),
    more: [findings, expiries, windows].some(({ length }) => length > ENTRIES),
  };
}
