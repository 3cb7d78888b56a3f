import type { FindingDetails, Severity } from "../lifecycle/events.ts";
import { isPublicAddress } from "./dns/addresses.ts";
import { dmarcPolicyOf } from "./mail/dmarc.ts";
import { readSpf, SPF_LOOKUP_LIMIT, type Spf } from "./mail/spf.ts";
import { isFinished, type SpfWalk } from "./mail/spf-walk.ts";
import type { HealthObservation, Part } from "./observation.ts";
import type { Host } from "./subject.ts";
import { type Certificate, covers } from "./tls/certificate.ts";

/** Whether a finding applies; `undefined` when the check did not see enough to tell. */
type Test = (seen: HealthObservation, host: Host) => boolean | undefined;

interface Rule extends Omit<FindingDetails, "code"> {
  part: Part;
  test: Test;
}

const ofSet =
  (kind: keyof HealthObservation["records"], test: (values: string[], seen: HealthObservation) => boolean): Test =>
  (seen) => {
    const values = seen.records[kind];
    return values && test(values, seen);
  };

const ofSpf = (test: (spf: Spf) => boolean) => ofSet("SPF", (records) => records.map(readSpf).some(test));

const ofWalk =
  (test: (walk: SpfWalk) => boolean): Test =>
  ({ spfWalk }) => {
    if (spfWalk === null) return false;
    return spfWalk && isFinished(spfWalk) ? test(spfWalk) : undefined;
  };

/** A certificate from a log may not be the one in use, so only a served one is judged. */
const ofServed =
  (test: (certificate: Certificate, fqdn: string, now: number) => boolean): Test =>
  ({ certificate, at }, { fqdn }) =>
    certificate === undefined ? undefined : certificate?.source === "served" && test(certificate, fqdn, at);

/** A subdomain needs mail records of its own only when it takes mail. */
const missing =
  (kind: "SPF" | "DMARC"): Test =>
  ({ records }, { fqdn, registrable }) => {
    if (records[kind]?.length !== 0) return records[kind] && false;
    return fqdn === registrable || (records.MX && records.MX.length > 0);
  };

const RULES = {
  dnssecBroken: {
    severity: "critical",
    title: "DNSSEC validation fails",
    fix: "Make the DS record at the registrar match the zone's key, or renew the zone's signatures.",
    part: "resolution",
    test: ({ resolution }) => (!resolution || resolution === "servfail" ? undefined : resolution === "bogus"),
  },
  danglingCname: {
    severity: "critical",
    title: "The name is an alias of a name that does not exist",
    fix: "Remove the CNAME record or point it at a live name, before somebody else claims its target.",
    part: "resolution",
    test: ({ resolution }) =>
      !resolution || resolution === "servfail" || resolution === "bogus" ? undefined : resolution === "danglingAlias",
  },
  privateAddress: {
    severity: "info",
    title: "The name points to a private address",
    fix: "Remove the address from public DNS if it is a mistake; until then the site and certificate go unchecked.",
    part: "A",
    test: ({ records: { A, AAAA } }) => A && AAAA && ![...A, ...AAAA].every(isPublicAddress),
  },
  singleNameserver: {
    severity: "info",
    title: "The zone has only one name server",
    fix: "Add a second name server, on another network.",
    part: "NS",
    test: ofSet("NS", (hosts) => hosts.length === 1),
  },
  nullMxMixed: {
    severity: "warning",
    title: "A null MX stands beside other MX records",
    fix: 'Remove the "0 ." record if the domain takes mail, or the others if it does not.',
    part: "MX",
    test: ofSet("MX", (values) => values.length > 1 && values.some((value) => value.endsWith(" ."))),
  },
  spfMissing: {
    severity: "warning",
    title: "There is no SPF record",
    fix: 'Publish a TXT record that lists the senders, or "v=spf1 -all" if the domain sends no mail.',
    part: "SPF",
    test: missing("SPF"),
  },
  spfMultiple: {
    severity: "critical",
    title: "There are several SPF records",
    fix: "Merge them into one; receivers treat more than one as an error.",
    part: "SPF",
    test: ofSet("SPF", (records) => records.length > 1),
  },
  spfInvalid: {
    severity: "critical",
    title: "The SPF record has a term that receivers cannot read",
    fix: "Look for a misspelt mechanism, or for a space that is missing or out of place.",
    part: "SPF",
    test: ofSpf(({ valid }) => !valid),
  },
  spfAllowsAll: {
    severity: "critical",
    title: "SPF lets anyone send as this domain",
    fix: 'End the record with "-all" or "~all".',
    part: "SPF",
    test: ofSpf(({ policy }) => policy === "pass"),
  },
  spfNeutral: {
    severity: "warning",
    title: "SPF says nothing about other senders",
    fix: 'End the record with "-all" or "~all".',
    part: "SPF",
    test: ofSpf(({ valid, policy }) => valid && policy === "neutral"),
  },
  spfTooManyLookups: {
    severity: "critical",
    title: "SPF needs more than ten DNS look-ups",
    fix: "Remove includes that are no longer used, or replace some with ip4 and ip6 terms.",
    part: "spfWalk",
    test: ofWalk(({ lookups }) => lookups > SPF_LOOKUP_LIMIT),
  },
  spfBrokenInclude: {
    severity: "warning",
    title: "SPF includes a name with no usable SPF record",
    fix: "Correct or remove the include; receivers that reach it treat the whole record as an error.",
    part: "spfWalk",
    test: ofWalk(({ broken }) => broken.length > 0),
  },
  dmarcMissing: {
    severity: "warning",
    title: "There is no DMARC record",
    fix: 'Publish a TXT record at _dmarc: "v=DMARC1; p=none" with a report address at first, then p=reject.',
    part: "DMARC",
    test: missing("DMARC"),
  },
  dmarcMultiple: {
    severity: "warning",
    title: "There are several DMARC records",
    fix: "Keep one; receivers ignore them all when there are more.",
    part: "DMARC",
    test: ofSet("DMARC", (records) => records.length > 1),
  },
  dmarcNotEnforced: {
    severity: "info",
    title: "DMARC does not stop forged mail",
    fix: "Once reports show that real mail passes, move the policy to quarantine or reject.",
    part: "DMARC",
    test: ofSet("DMARC", (records, { dmarcInherited = false }) =>
      records.some((record) => dmarcPolicyOf(record, dmarcInherited) === "none"),
    ),
  },
  certificateExpired: {
    severity: "critical",
    title: "The certificate has expired",
    fix: "Renew the certificate and reload the server.",
    part: "certificate",
    test: ofServed(({ names, expiresAt }, fqdn, now) => covers(names, fqdn) && expiresAt <= now),
  },
  certificateNameMismatch: {
    severity: "warning",
    title: "The certificate is for other names",
    fix: "Serve a certificate that lists this name.",
    part: "certificate",
    test: ofServed(({ names }, fqdn) => !covers(names, fqdn)),
  },
  certificateSelfSigned: {
    severity: "warning",
    title: "The certificate is self-signed",
    fix: "Replace it with one from a public certificate authority.",
    part: "certificate",
    test: ofServed(({ selfSigned }) => selfSigned),
  },
  certificateWeakKey: {
    severity: "warning",
    title: "The certificate's RSA key is too short",
    fix: "Reissue it with an ECDSA key, or an RSA key of at least 2,048 bits.",
    part: "certificate",
    test: ofServed(({ key }) => key?.type === "RSA" && key.bits !== null && key.bits < 2048),
  },
} satisfies Record<string, Rule>;

export type FindingCode = keyof typeof RULES;

const CODES = Object.keys(RULES) as FindingCode[];

/** An outage is listed and muted like a finding, though it alerts as `down` and `up`. */
export const DOWN = "down";

export const FINDING_CODES: readonly [typeof DOWN, ...FindingCode[]] = [DOWN, ...CODES];

export const SEVERITIES = ["critical", "warning", "info"] as const satisfies Severity[];

export interface Verdict {
  code: FindingCode;
  part: Part;
  applies: boolean;
}

/** Judges every finding that the observation can tell about. */
export function assess(seen: HealthObservation, host: Host): Verdict[] {
  return CODES.flatMap((code) => {
    const { part, test }: Rule = RULES[code];
    const applies = test(seen, host);
    return applies === undefined ? [] : { code, part, applies };
  });
}

export function describeFinding(code: FindingCode): FindingDetails {
  const { severity, title, fix } = RULES[code];
  return { code, severity, title, fix };
}

export function describeOutage(reason: string): FindingDetails {
  const fix = `${reason} Check the DNS records and the server, or mute this if the site was retired.`;
  return { code: DOWN, severity: "critical", title: "The site is down", fix };
}

/** The findings among `open`, in the order of the rules. */
export function listFindings(open: Partial<Record<FindingCode, number>>): (FindingDetails & { since: number })[] {
  return CODES.flatMap((code) => {
    const since = open[code];
    return since === undefined ? [] : { ...describeFinding(code), since };
  });
}

export function bySeverity(a: FindingDetails, b: FindingDetails): number {
  return SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity);
}
