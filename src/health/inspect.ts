// Looks at a name once, on request. Nothing is stored, and nothing passes the gate.
import type { FindingDetails } from "../lifecycle/events.ts";
import { iso } from "../lifecycle/time.ts";
import { isPublicAddress } from "./dns/addresses.ts";
import { DNS_FAILURES } from "./dns/answer.ts";
import { DNS_TYPES, type DnsRecord, type DnsType, valuesOf } from "./dns/records.ts";
import { createResolver, delegationOf, type QueryResult, type Resolver } from "./dns/resolver.ts";
import { assess, bySeverity, describeFinding, describeOutage } from "./findings.ts";
import { type Network, readNetwork } from "./hosting.ts";
import { isFinished } from "./mail/spf-walk.ts";
import type { HealthObservation } from "./observation.ts";
import { probeOwn } from "./observe.ts";
import { type Probe, startProbe } from "./probe.ts";
import { dnsProvidersOf } from "./providers.ts";
import {
  type CertificateReport,
  type Dnssec,
  type MailReport,
  reportCertificate,
  reportDnssec,
  reportMail,
} from "./reports.ts";
import type { HealthContext, Host } from "./subject.ts";
import { readSubdomains, type Subdomains } from "./tls/logs.ts";

/** Leaves the rest of an invocation's 50 subrequests for the registry. */
export const INSPECTION_COST = 42;

export interface DnsReport {
  name: string;
  exists: boolean | null;
  delegated: boolean | null;
  providers: string[];
  records: DnsRecord[];
  errors: { type: DnsType; message: string }[];
  checkedAt: string;
}

/** `data` is `null` with no `error` when there is nothing to show, such as the certificate of a name with no address. */
export interface InspectedPart<Data> {
  data: Data | null;
  error: string | null;
}

export interface SiteReport {
  serving: boolean;
  reason: string | null;
  httpsStatus: number | null;
  httpsMs: number | null;
  dnsMs: number | null;
}

export interface InspectionParts {
  dns: InspectedPart<DnsReport & { dnssec: Dnssec | null }>;
  site: InspectedPart<SiteReport>;
  mail: InspectedPart<MailReport>;
  certificate: InspectedPart<CertificateReport>;
  hosting: InspectedPart<Network[]>;
  subdomains: InspectedPart<Subdomains> | null;
  findings: FindingDetails[];
}

export function readDns(name: Host, types: readonly DnsType[], context: HealthContext): Promise<DnsReport> {
  return reportDns(name, types, remembering(createResolver(context.outbound, context.settings.resolvers)));
}

export async function inspectHealth(
  name: Host,
  options: { subdomains: boolean },
  given: HealthContext,
): Promise<InspectionParts> {
  const context = { ...given, outbound: given.outbound.share(INSPECTION_COST) };
  const resolver = remembering(createResolver(context.outbound, context.settings.resolvers));
  const probe = startProbe(name, context, resolver);
  const { seen } = probe;
  const [subdomains] = await Promise.all([options.subdomains ? inspectSubdomains(probe) : null, probeOwn(probe, null)]);
  const [dns, hosting] = await Promise.all([reportDns(name, DNS_TYPES, resolver), inspectHosting(probe)]);
  const dnssec = reportDnssec(seen.records.DS, seen.resolution === "bogus");
  return {
    dns: { data: { ...dns, dnssec }, error: dns.errors[0]?.message ?? null },
    site: inspectSite(seen),
    mail: inspectMail(seen),
    certificate: {
      data: seen.certificate ? reportCertificate(seen.certificate, seen.at) : null,
      error: seen.errors.certificate ?? dnsErrorOf(seen),
    },
    hosting,
    subdomains,
    findings: findingsOf(probe),
  };
}

/** Asks each question once, however many parts need its answer. */
function remembering(resolver: Resolver): Resolver {
  const results = new Map<string, Promise<QueryResult>>();
  return {
    ...resolver,
    query(name, type, options) {
      const key = `${name} ${type} ${options?.unvalidated}`;
      const result = results.get(key) ?? resolver.query(name, type, options);
      results.set(key, result);
      return result;
    },
  };
}

async function reportDns(
  { fqdn, registrable }: Host,
  types: readonly DnsType[],
  resolver: Resolver,
): Promise<DnsReport> {
  const ns = await resolver.query(registrable, "NS");
  const results = await Promise.all(
    [...new Set(types)].map(async (type) => ({ type, result: await resolver.query(fqdn, type) })),
  );
  const answers = results.flatMap(({ result }) => (result.ok ? result : []));
  const byValue = (a: DnsRecord, b: DnsRecord) => a.value.localeCompare(b.value, "en", { numeric: true });
  return {
    name: fqdn,
    exists: answers.length ? answers.some(({ exists, alias }) => exists || alias !== null) : null,
    delegated: { delegated: true, undelegated: false, unknown: null }[delegationOf(ns)],
    providers: ns.ok ? dnsProvidersOf(valuesOf(ns.records)) : [],
    records: answers.flatMap(({ records }) => records.toSorted(byValue)),
    errors: results.flatMap(({ type, result }) => (result.ok ? [] : { type, message: DNS_FAILURES[result.failure] })),
    checkedAt: iso(Date.now()),
  };
}

/** Why nothing that depends on the name's records could be read. A name that does not exist is no error. */
function dnsErrorOf({ errors, reach }: HealthObservation): string | null {
  return errors.resolution ?? (reach?.level === "nothing" && reach.broken ? reach.reason : null);
}

function inspectSite({ reach, dnsMs, errors }: HealthObservation): InspectionParts["site"] {
  if (!reach) {
    return { data: null, error: errors.resolution ?? errors.AAAA ?? "The site was not visited." };
  }
  const { reason, httpsStatus, httpsMs } = reach;
  return { data: { serving: reason === null, reason, httpsStatus, httpsMs, dnsMs: dnsMs ?? null }, error: null };
}

function inspectMail(seen: HealthObservation): InspectionParts["mail"] {
  if (seen.resolution !== "resolves") return { data: null, error: dnsErrorOf(seen) };
  const { spfWalk, errors } = seen;
  const spfIncludes = spfWalk && isFinished(spfWalk) ? spfWalk : undefined;
  const walkError = spfWalk && !spfIncludes ? `The SPF record of ${spfWalk.waiting[0]} could not be read.` : null;
  return { data: reportMail({ ...seen, spfIncludes }), error: errors.MX ?? errors.SPF ?? errors.DMARC ?? walkError };
}

/** The network of the first public address of each family. */
async function inspectHosting({ seen, resolver }: Probe): Promise<InspectionParts["hosting"]> {
  const addresses = [seen.records.A, seen.records.AAAA].flatMap((set) => set?.find(isPublicAddress) ?? []);
  const networks = await Promise.all(addresses.map((address) => readNetwork(address, resolver)));
  const found = networks.filter((network) => network !== undefined);
  const error = found.length < addresses.length ? "Team Cymru's service could not be asked." : dnsErrorOf(seen);
  return { data: found.length ? found : null, error };
}

async function inspectSubdomains(probe: Probe): Promise<InspectedPart<Subdomains>> {
  const data = (await readSubdomains(probe.fqdn, probe)) ?? null;
  return { data, error: data ? null : "The certificate logs are busy or could not be read. Try again in ten minutes." };
}

function findingsOf(probe: Probe): FindingDetails[] {
  const { reach } = probe.seen;
  const outage = reach?.broken && reach.reason ? [describeOutage(reach.reason)] : [];
  const found = assess(probe.seen, probe).flatMap(({ code, applies }) => (applies ? describeFinding(code) : []));
  return [...outage, ...found].sort(bySeverity);
}
