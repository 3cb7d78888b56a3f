import { ASPECTS, acrossSources, DATE_TOLERANCE } from "./aspects.ts";
import type { Knowledge, Sighting } from "./domain.ts";
import type { Change } from "./events.ts";
import type { Lookup, Registration, Status, Verdict } from "./status.ts";
import { DAY, iso, MINUTE } from "./time.ts";

/** A look-up that gave a verdict. One that did not never comes here: it neither advances nor resets the gate. */
export type Answered = Lookup & Verdict;

export interface Passage {
  knowledge: Knowledge;
  changes: Change[];
  /** A new status or holder has replaced the whole registration. */
  turned: boolean;
}

/** How long a fallback source must stand in before its spelling of the facts replaces the stored one. */
const SOURCE_PATIENCE = 2 * DAY;

/** The two-run gate: a difference becomes a fact when a second run sees it too. `run` is `null` outside a run. */
export function passGate(known: Knowledge, seen: Answered, run: number | null): Passage {
  if (isFirstResult(known) && seen.status === "registered") {
    return { knowledge: turn(known, seen, { after: null, at: seen.checkedAt }), changes: [], turned: true };
  }
  const turning = turningOf(known, seen);
  if (!turning) return compareAspects(known, seen, run);

  const first = known.sighting;
  if (first && confirms(first, turning, run)) {
    return { knowledge: turn(known, seen, first), changes: [turningChange(known, seen)], turned: true };
  }
  return { knowledge: withSighting(known, seen, [turning], run), changes: [], turned: false };
}

/** A name that only DNS can speak for has no status while it is out of DNS. Its arrival there is news all the same. */
function isFirstResult({ status, failure, sighting }: Knowledge): boolean {
  return status === "unknown" && failure?.reason !== "notDelegated" && sighting?.status !== "registered";
}

function confirms(sighting: Sighting | null, difference: string, run: number | null): boolean {
  return run !== null && sighting?.run !== run && (sighting?.differences.includes(difference) ?? false);
}

function withSighting(known: Knowledge, seen: Answered, differences: string[], run: number | null): Knowledge {
  const fresh = { status: seen.status, differences, run, after: known.answeredAt, at: seen.checkedAt };
  const isRepeat = known.sighting?.differences.join() === differences.join();
  const sighting = differences.length === 0 ? null : isRepeat ? known.sighting : fresh;
  return { ...known, sighting, answeredAt: seen.checkedAt };
}

function registrationOf(seen: Answered): Registration | null {
  return "registration" in seen ? seen.registration : null;
}

/** A later creation date means that the name dropped and was taken again between two checks. */
function isReregistered(known: Knowledge, seen: Answered): boolean {
  const [before, after] = [known.registration?.createdAt, registrationOf(seen)?.createdAt];
  const tolerance = known.source === seen.source ? MINUTE : DATE_TOLERANCE;
  return seen.status === "registered" && !!before && !!after && after - before > tolerance;
}

function turningOf(known: Knowledge, seen: Answered): string | null {
  if (isReregistered(known, seen)) return "holder:new";
  // RDAP and WHOIS often disagree on whether a name that nobody holds is reserved.
  const isQuibble = isUnheld(known.status) && isUnheld(seen.status) && !followsSource(known, seen);
  return seen.status === known.status || isQuibble ? null : `status:${seen.status}`;
}

function isUnheld(status: Status): boolean {
  return status === "available" || status === "reserved";
}

/** Whether this source's version of the facts replaces the stored one. A fallback's does not, at first. */
function followsSource({ source, readAt }: Knowledge, seen: Answered): boolean {
  return source === seen.source || seen.source === "rdap" || seen.checkedAt - (readAt ?? 0) > SOURCE_PATIENCE;
}

function turn(known: Knowledge, seen: Answered, first: Pick<Sighting, "after" | "at">): Knowledge {
  const record = registrationOf(seen);
  const sameHolder = record && known.registration && !isReregistered(known, seen);
  return {
    ...known,
    status: seen.status,
    statusSince: first.at,
    statusAfter: known.status === "unknown" ? null : first.after,
    registration: sameHolder ? fillGaps(record, known.registration) : record,
    source: seen.source,
    readAt: seen.checkedAt,
    answeredAt: seen.checkedAt,
    sighting: null,
    dropSoonSent: false,
  };
}

function turningChange(known: Knowledge, seen: Answered): Change {
  const record = registrationOf(seen);
  const holder = {
    registrar: record?.registrar ?? null,
    createdAt: iso(record?.createdAt ?? null),
    abuseEmail: record?.abuse?.email ?? null,
  };
  if (isReregistered(known, seen)) {
    const previousCreatedAt = iso(known.registration?.createdAt ?? null);
    const previousRegistrar = known.registration?.registrar ?? null;
    return { event: "reregistered", details: { ...holder, previousCreatedAt, previousRegistrar } };
  }
  const event: Status = seen.status;
  if (event === "registered") return { event, details: holder };
  return event === "available" || event === "reserved"
    ? { event, details: {} }
    : { event, details: { forecast: null } };
}

/** A fact that a reply leaves out, or that could not be read, has not gone away. */
function fillGaps(seen: Registration, known: Registration | null): Registration {
  return {
    ...seen,
    registrar: seen.registrar ?? known?.registrar ?? null,
    // Never an earlier date: a stale replica would otherwise make one re-registration look like two.
    createdAt: Math.max(seen.createdAt ?? 0, known?.createdAt ?? 0) || null,
    expiresAt: seen.expiresAt ?? known?.expiresAt ?? null,
  };
}

function compareAspects(known: Knowledge, seen: Answered, run: number | null): Passage {
  const [stored, record] = [known.registration, registrationOf(seen)];
  const follows = followsSource(known, seen);
  const origin = follows ? { source: seen.source, readAt: seen.checkedAt } : {};
  if (!stored || !record) {
    return { knowledge: { ...withSighting(known, seen, [], run), ...origin }, changes: [], turned: false };
  }

  const registration = follows ? fillGaps(record, stored) : { ...stored };
  const compared = known.source === seen.source ? record : acrossSources(stored, record);
  const changes: Change[] = [];
  const waiting: string[] = [];

  for (const aspect of ASPECTS) {
    const news = aspect.difference(stored, compared);
    if (news === null) continue;
    const difference = `${aspect.field}:${news}`;
    const confirmed = confirms(known.sighting, difference, run);
    Object.assign(registration, { [aspect.field]: (confirmed ? compared : stored)[aspect.field] });
    if (confirmed) changes.push(...aspect.changes(stored, compared));
    else waiting.push(difference);
  }

  return { knowledge: { ...withSighting(known, seen, waiting, run), registration, ...origin }, changes, turned: false };
}
