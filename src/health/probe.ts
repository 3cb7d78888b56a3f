import { isPublicAddress } from "./dns/addresses.ts";
import { DNS_FAILURES } from "./dns/answer.ts";
import { type DnsType, valuesOf } from "./dns/records.ts";
import type { QueryResult, Resolver } from "./dns/resolver.ts";
import { dmarcRecordsOf } from "./mail/dmarc.ts";
import { spfRecordsOf } from "./mail/spf.ts";
import type { HealthObservation, RecordKind } from "./observation.ts";
import type { HealthContext, Host } from "./subject.ts";

/** Sets are stored and sent in alerts, and a watched name's owner decides how large they are. */
const MAX_SET_SIZE = 50;

/** One check under way. Whatever is learned is written into `seen`. */
export interface Probe extends Host, HealthContext {
  resolver: Resolver;
  seen: HealthObservation;
}

export function startProbe({ fqdn, registrable }: Host, context: HealthContext, resolver: Resolver): Probe {
  const seen = { at: Date.now(), records: {}, resolvers: {}, tried: [], errors: {} };
  return { ...context, fqdn, registrable, resolver, seen };
}

interface Source {
  type: DnsType;
  /** Asked in order, until one has records. */
  names(host: Host): string[];
  pick?(values: string[]): string[];
}

const atHost = ({ fqdn }: Host) => [fqdn];
const atZone = ({ registrable }: Host) => [registrable];

const SOURCES: Record<RecordKind, Source> = {
  A: { type: "A", names: atHost },
  AAAA: { type: "AAAA", names: atHost },
  MX: { type: "MX", names: atHost },
  SPF: { type: "TXT", names: atHost, pick: spfRecordsOf },
  NS: { type: "NS", names: atZone },
  DS: { type: "DS", names: atZone },
  DMARC: {
    type: "TXT",
    names: ({ fqdn, registrable }) => [`_dmarc.${fqdn}`, `_dmarc.${registrable}`],
    pick: dmarcRecordsOf,
  },
  CAA: {
    type: "CAA",
    names: ({ fqdn, registrable }) => [fqdn, fqdn === registrable ? fqdn : fqdn.replace(/^[^.]+\./, ""), registrable],
  },
};

/** The names that reading a record set may have to ask about. */
export function namesFor(kind: RecordKind, host: Host): string[] {
  return [...new Set(SOURCES[kind].names(host))];
}

export async function probeRecords(probe: Probe, kind: RecordKind): Promise<void> {
  const names = namesFor(kind, probe);
  for (const [index, name] of names.entries()) {
    const result = await probe.resolver.query(name, SOURCES[kind].type);
    const isLast = index === names.length - 1;
    if (result.ok && !isLast && !valuesIn(result, kind).length) continue;
    noteRecords(probe, kind, result);
    if (kind === "DMARC" && result.ok) probe.seen.dmarcInherited = index > 0 && valuesIn(result, kind).length > 0;
    return;
  }
}

export function noteRecords({ seen }: Probe, kind: RecordKind, result: QueryResult): void {
  if (result.ok) {
    seen.records[kind] = valuesIn(result, kind);
    seen.resolvers[kind] = result.resolver;
  } else {
    seen.errors[kind] = DNS_FAILURES[result.failure];
  }
}

function valuesIn({ records }: QueryResult & { ok: true }, kind: RecordKind): string[] {
  const values = valuesOf(records);
  // Private addresses come first, so that cutting a set short cannot hide one from the guard on connections.
  const rank = (value: string) => Number((kind === "A" || kind === "AAAA") && isPublicAddress(value));
  const kept = (SOURCES[kind].pick?.(values) ?? values).sort((a, b) => rank(a) - rank(b)).slice(0, MAX_SET_SIZE);
  return kept.sort();
}
