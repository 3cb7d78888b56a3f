// The parts that seldom change. They take turns with whatever budget a check has left.
import { DAY, HOUR } from "../lifecycle/time.ts";
import { isHurried } from "./gate.ts";
import { continueWalk, isFinished, startWalk } from "./mail/spf-walk.ts";
import type { SlowPart } from "./observation.ts";
import { namesFor, type Probe, probeRecords } from "./probe.ts";
import { addressesToVisit } from "./reach.ts";
import type { HealthState } from "./state.ts";
import { remindersDue } from "./tls/certificate.ts";
import { readIssued } from "./tls/logs.ts";
import { readServed } from "./tls/served.ts";

interface Turn {
  part: SlowPart;
  /** The least budget that it is worth starting with. */
  cost: number;
  /** How long it may go unread while others wait. */
  interval: number;
  /** Read only when due, and not whenever there is budget to spare. */
  sparing?: boolean;
  take(): Promise<void>;
}

export async function probeSlowParts(probe: Probe, known: HealthState | null): Promise<void> {
  const { seen, outbound } = probe;
  const sighted = Object.values(known?.sightings ?? {});
  const dueAt = ({ part, interval }: Turn) => {
    const triedAt = known?.triedAt?.[part];
    if (triedAt === undefined) return 0;
    const waiting = sighted.filter((sighting) => sighting.part === part);
    // A fresh sighting goes first. One that cannot be settled queues with the rest, and starves none of them.
    if (waiting.some(isHurried)) return -1;
    return triedAt + (waiting.length ? 0 : interval);
  };
  const turns = [
    certificateTurn(probe, known),
    recordsTurn(probe, "DMARC"),
    recordsTurn(probe, "DS"),
    recordsTurn(probe, "CAA"),
    ...walkTurn(probe, known),
  ];
  for (const turn of turns.sort((a, b) => dueAt(a) - dueAt(b))) {
    if (outbound.remaining() < turn.cost || (turn.sparing && dueAt(turn) > seen.at)) continue;
    seen.tried.push(turn.part);
    await turn.take();
  }
}

function recordsTurn(probe: Probe, part: "DMARC" | "DS" | "CAA"): Turn {
  return { part, cost: namesFor(part, probe).length, interval: 0, take: () => probeRecords(probe, part) };
}

function certificateTurn(probe: Probe, known: HealthState | null): Turn {
  const { seen } = probe;
  const last = known?.certificate;
  const isServed = last?.source === "served";
  const isFailing = known?.certificateError !== undefined;
  const isEnding = last !== undefined && remindersDue(last, seen.at) > 0;
  // An outage may be the certificate's doing, and its end may be a renewal.
  const isSuspect = isServed && (seen.reach?.level !== "site" || Boolean(known?.availability?.down));
  const isNewSite = !last && !isFailing && seen.reach?.level === "site";
  const usual = isServed ? 6 * HOUR : DAY;
  return {
    part: "certificate",
    // The handshake, and then perhaps a log.
    cost: addressesToVisit(probe) ? 1 + Number(!isServed || isFailing) : 0,
    interval: isSuspect || isNewSite ? 0 : isEnding || isFailing ? usual / 6 : usual,
    sparing: !isServed,
    take: () => probeCertificate(probe),
  };
}

async function probeCertificate(probe: Probe): Promise<void> {
  const { seen, fqdn, outbound } = probe;
  const { A, AAAA } = seen.records;
  if (!addressesToVisit(probe)) {
    if (A && AAAA) seen.certificate = null;
    else seen.errors.certificate = "The name's addresses could not be read.";
    return;
  }
  // The socket goes to an address that was vetted, and not to whatever the name resolves to next.
  const served = await readServed(fqdn, { hostname: A?.[0] ?? fqdn, port: 443 }, outbound);
  if (served) {
    seen.certificate = served;
  } else if (seen.reach?.level !== "site") {
    seen.errors.certificate = "The host shows no certificate on port 443.";
  } else {
    seen.certificate = await readIssued(fqdn, probe);
    const logs = seen.certificate === null ? "list none" : "could not be read just now";
    if (!seen.certificate)
      seen.errors.certificate = `The host's certificate cannot be read directly, and the logs ${logs}.`;
  }
}

function walkTurn({ seen, resolver }: Probe, known: HealthState | null): Turn[] {
  if (!seen.records.SPF) return [];
  const [record, another] = seen.records.SPF;
  if (record === undefined || another !== undefined) {
    seen.spfWalk = null;
    return [];
  }
  const resumed = known?.spfWalk?.record === record ? known.spfWalk : undefined;
  const walk = resumed ?? startWalk(record);
  const isNew = known?.records.SPF?.join() !== record;
  // A record with no includes is finished already, and a new one is noted so that a later check walks it.
  if (isFinished(walk) || isNew) seen.spfWalk = walk;
  if (isFinished(walk)) return [];
  const isFaulty = known?.findings?.spfTooManyLookups || known?.findings?.spfBrokenInclude;
  const take = async () => {
    seen.spfWalk = await continueWalk(walk, resolver);
  };
  return [{ part: "spfWalk", cost: 1, interval: resumed || isNew ? 0 : isFaulty ? HOUR : DAY, sparing: true, take }];
}
