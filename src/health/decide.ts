import type { Change, EventDetails } from "../lifecycle/events.ts";
import { DAY, iso } from "../lifecycle/time.ts";
import { decideAvailability } from "./availability.ts";
import { isPublicAddress } from "./dns/addresses.ts";
import { mailServersOf } from "./dns/records.ts";
import { assess, DOWN, describeFinding } from "./findings.ts";
import { type Gate, openGate } from "./gate.ts";
import { isFinished } from "./mail/spf-walk.ts";
import { type HealthObservation, RECORD_KINDS } from "./observation.ts";
import type { HealthState } from "./state.ts";
import type { HealthSubject } from "./subject.ts";
import { covers, remindersDue } from "./tls/certificate.ts";

export interface HealthDecision {
  state: HealthState;
  changes: Change[];
  /** Whether the next run should check again, whatever the cadence. */
  confirmNext: boolean;
}

interface Case {
  subject: HealthSubject;
  known: HealthState;
  seen: HealthObservation;
  gate: Gate;
}

/** Decides one side of health: the fields of the state that it owns, and its events. */
type Step = (given: Case) => Partial<HealthState> & { changes?: Change[] };

const STEPS: Record<HealthSubject["purpose"], Step[]> = {
  own: [decideUptime, decideRecords, decideFindings, decideCertificate, noteProgress],
  watch: [decideActivation, decideRecords],
};

/** `run` is the run's minute, or `null` for a user's check, which can sight a change and never confirm one. */
export function decideHealth(
  subject: HealthSubject,
  stored: HealthState | null,
  seen: HealthObservation,
  run: number | null,
): HealthDecision {
  const known = forPurpose(stored ?? { checkedAt: null, records: {}, sightings: {} }, subject);
  const gate = openGate(known.sightings, seen, run, subject.inMaintenance);
  const state: HealthState = { ...known, checkedAt: seen.at, error: seen.errors.resolution };
  const changes: Change[] = [];
  for (const step of STEPS[subject.purpose]) {
    const { changes: found = [], ...fields } = step({ subject, known, seen, gate });
    Object.assign(state, fields);
    changes.push(...found);
  }
  const { sightings, confirmNext } = gate.close();
  return { state: { ...state, sightings }, changes, confirmNext };
}

/** A name whose purpose has changed starts afresh: what was kept for the other purpose would only go stale. */
function forPurpose(state: HealthState, { purpose }: HealthSubject): HealthState {
  const isForOther = purpose === "own" ? state.active : state.triedAt;
  return isForOther ? { checkedAt: state.checkedAt, records: {}, sightings: {} } : state;
}

function decideUptime({ subject, known, seen, gate }: Case): ReturnType<Step> {
  const { availability, changes } = decideAvailability(known.availability, seen, gate);
  return { availability, changes: subject.mutedFindings.includes(DOWN) ? [] : changes };
}

function decideRecords({ subject, known, seen, gate }: Case): ReturnType<Step> {
  const records = { ...known.records };
  const changed: EventDetails["dnsChanged"]["changes"] = [];
  for (const type of RECORD_KINDS) {
    const [before, after] = [known.records[type], seen.records[type]];
    if (!after) continue;
    const isSilent = !before || ((type === "A" || type === "AAAA") && !subject.alertOnAddressChange);
    const text = JSON.stringify(after);
    const isConfirmed = gate.pass(type, type, isSilent || text === JSON.stringify(before) ? null : text) !== null;
    if (isSilent || isConfirmed) records[type] = after;
    if (before && isConfirmed) changed.push({ type, before, after });
  }
  const isCurrent = seen.records.DMARC && records.DMARC?.join() === seen.records.DMARC.join();
  return {
    records,
    dmarcInherited: isCurrent ? seen.dmarcInherited : known.dmarcInherited,
    changes: changed.length ? [{ event: "dnsChanged", details: { changes: changed } }] : [],
  };
}

function decideActivation({ known, seen, gate }: Case): ReturnType<Step> {
  const { A, AAAA, MX } = seen.records;
  const addresses = [...(A ?? []), ...(AAAA ?? [])].filter(isPublicAddress);
  const mailServers = mailServersOf(MX ?? known.records.MX ?? []);
  // A baseline does not wait for AAAA: if it did, an address gained meanwhile would become the baseline unannounced.
  const isRead = A && (AAAA || addresses.length > 0 || known.active?.address === undefined);
  const signs = [
    { sign: "address", part: "A", has: isRead ? addresses.length > 0 : undefined },
    { sign: "mail", part: "MX", has: MX && mailServers.length > 0 },
  ] as const;

  const active = { ...known.active };
  let hasGained = false;
  for (const { sign, part, has } of signs) {
    if (has === undefined) continue;
    active[sign] ??= has;
    if (gate.pass(sign, part, has === active[sign] ? null : String(has)) === null) continue;
    active[sign] = has;
    hasGained ||= has;
  }
  return { active, changes: hasGained ? [{ event: "activated", details: { addresses, mailServers } }] : [] };
}

function decideFindings({ subject, known, seen, gate }: Case): ReturnType<Step> {
  const findings = { ...known.findings };
  const assessed = new Set(known.assessed);
  const changes: Change[] = [];
  for (const { code, part, applies } of assess(seen, subject)) {
    const details = describeFinding(code);
    assessed.add(part);
    // What a domain arrives with is listed without an alert, unless it is critical: an import should not be a flood.
    if (applies && !known.assessed?.includes(part) && details.severity !== "critical") findings[code] = seen.at;
    const since = gate.pass(code, part, applies === code in findings ? null : String(applies));
    if (since === null) continue;
    if (applies) findings[code] = since;
    else delete findings[code];
    if (!subject.mutedFindings.includes(code)) {
      changes.push({ event: applies ? "findingOpened" : "findingResolved", details });
    }
  }
  return { findings, assessed: [...assessed], changes };
}

function decideCertificate({ subject, known, seen, gate }: Case): ReturnType<Step> {
  if (!seen.tried.includes("certificate")) return {};
  // When the certificate cannot be read, the last one seen is still worth a reminder.
  const certificate = seen.certificate === undefined ? known.certificate : (seen.certificate ?? undefined);
  const fields = { certificate, certificateError: seen.errors.certificate };
  const isInUse = certificate && certificate.expiresAt > seen.at && covers(certificate.names, subject.fqdn);
  if (!isInUse) {
    gate.pass("reminder", "certificate", null);
    return fields;
  }
  const { expiresAt, issuer, source } = certificate;
  const count = remindersDue(certificate, seen.at);
  const sent = known.reminded?.expiresAt === expiresAt ? known.reminded.count : 0;
  if (gate.pass("reminder", "certificate", count > sent ? String(expiresAt) : null) === null) return fields;
  const details = { expiresAt: iso(expiresAt), daysLeft: Math.ceil((expiresAt - seen.at) / DAY), issuer, source };
  return { ...fields, reminded: { expiresAt, count }, changes: [{ event: "certificateExpiring", details }] };
}

/** Notes what the next check needs in order to carry on where this one stopped. */
function noteProgress({ known, seen: { spfWalk, tried, at } }: Case): ReturnType<Step> {
  const triedAt = { ...known.triedAt, ...Object.fromEntries(tried.map((part) => [part, at])) };
  if (spfWalk === undefined) return { triedAt };
  if (spfWalk && !isFinished(spfWalk)) return { triedAt, spfWalk };
  const spfIncludes = spfWalk ? { lookups: spfWalk.lookups, broken: spfWalk.broken } : undefined;
  return { triedAt, spfWalk: undefined, spfIncludes };
}
