import { z } from "@hono/zod-openapi";
import { type Availability, uptimePercent } from "../../health/availability.ts";
import { type HealthState, openFindings } from "../../health/check.ts";
import { DNS_TYPES } from "../../health/dns/records.ts";
import { SEVERITIES } from "../../health/findings.ts";
import { DMARC_POLICIES } from "../../health/mail/dmarc.ts";
import { SPF_POLICIES } from "../../health/mail/spf.ts";
import { dnsProvidersOf } from "../../health/providers.ts";
import { DNSSEC_STATES, reportCertificate, reportDnssec, reportMail } from "../../health/reports.ts";
import { CERTIFICATE_SOURCES } from "../../health/tls/certificate.ts";
import { iso, MINUTE } from "../../lifecycle/time.ts";
import { Time } from "../route.ts";

const Texts = z.array(z.string());
const Text = z.string().nullable();
const Count = z.number().nullable();
const Dnssec = z.enum(DNSSEC_STATES).nullable();
const RecordSet = Texts.nullable().describe("Null until it has been read; empty when there are no such records.");

const FindingSchema = z
  .object({ code: z.string(), severity: z.enum(SEVERITIES), title: z.string(), fix: z.string() })
  .openapi("Finding");

const MailSchema = z
  .object({
    servers: Texts.nullable().describe("Most preferred first."),
    providers: Texts,
    nullMx: z.boolean().describe("The domain declares that it takes no mail."),
    spf: z
      .object({
        records: Texts,
        policy: z.enum(SPF_POLICIES).nullable().describe("Null with no record, several, or a redirect."),
        lookups: Count.describe("Includes are counted until the total passes ten."),
        brokenIncludes: Texts,
      })
      .nullable(),
    dmarc: z
      .object({
        records: Texts,
        policy: z.enum(DMARC_POLICIES).nullable(),
        inherited: z.boolean().describe("The record is that of the registrable domain."),
      })
      .nullable(),
  })
  .openapi("Mail");

const CertificateSchema = z
  .object({
    source: z.enum(CERTIFICATE_SOURCES).describe("`issued` comes from a log, and may not be the one that is served."),
    issuer: Text,
    subject: Text,
    names: Texts.describe("At most 20."),
    validFrom: Time,
    expiresAt: Time,
    daysLeft: z.number().describe("Negative once it has expired."),
    fingerprint: Text.describe("SHA-256, in hex."),
    key: z.object({ type: z.string(), bits: Count }).nullable(),
    selfSigned: z.boolean(),
  })
  .openapi("Certificate");

export const HealthSchema = z
  .object({
    checkedAt: Time.nullable(),
    error: Text.describe("Why the last check learned nothing."),
    up: z.boolean().nullable().describe("Null for a `watch` name, and for one that has never been in DNS."),
    servesSite: z.boolean().describe("False for a parked or mail-only name, which is up as long as it resolves."),
    downSince: Time.nullable(),
    downReason: Text,
    latencyMs: Count.describe("Of the site, or of DNS for a name with no site."),
    dnsLatencyMs: Count,
    httpsStatus: Count,
    uptimePercent: Count.describe("Over the last 30 days, or since the first check."),
    history: z.array(z.object({ at: Time, up: z.boolean(), latencyMs: Count })).describe("The last 48 checks."),
    outages: z.array(z.object({ from: Time, to: Time })),
    records: z.object({
      A: RecordSet,
      AAAA: RecordSet,
      NS: RecordSet,
      MX: RecordSet,
      SPF: RecordSet,
      DMARC: RecordSet,
      CAA: RecordSet,
      DS: RecordSet,
    }),
    providers: z.object({ dns: Texts, mail: Texts }),
    mail: MailSchema,
    dnssec: Dnssec,
    certificate: CertificateSchema.nullable(),
    certificateError: Text.describe("Why the certificate could not be read at the last try."),
    findings: z.array(z.object({ ...FindingSchema.shape, since: Time, muted: z.boolean() })),
  })
  .openapi("Health");

export type Health = z.infer<typeof HealthSchema>;

export const DnsSchema = z
  .object({
    name: z.string(),
    exists: z.boolean().nullable().describe("False for NXDOMAIN; null when no query was answered."),
    delegated: z.boolean().nullable().describe("Whether the registrable name has name servers; null when unknown."),
    providers: Texts,
    records: z.array(
      z.object({
        type: z.enum(DNS_TYPES),
        name: z.string(),
        ttl: z.number(),
        value: z.string(),
        data: z.record(z.string(), z.union([z.string(), z.number()])).describe("`value` by field."),
      }),
    ),
    errors: z.array(z.object({ type: z.enum(DNS_TYPES), message: z.string() })).describe("Types that are unknown."),
    checkedAt: Time,
  })
  .openapi("Dns");

const part = <Data extends z.ZodType>(data: Data) => z.object({ data: data.nullable(), error: Text });

export const InspectionPartsSchema = z.object({
  dns: part(z.object({ ...DnsSchema.shape, dnssec: Dnssec })),
  site: part(z.object({ serving: z.boolean(), reason: Text, httpsStatus: Count, httpsMs: Count, dnsMs: Count })),
  mail: part(MailSchema),
  certificate: part(CertificateSchema),
  hosting: part(z.array(z.object({ address: z.string(), asn: Count, network: Text, prefix: Text, country: Text }))),
  subdomains: part(z.object({ names: Texts, complete: z.boolean() }))
    .nullable()
    .describe("Null unless asked for."),
  findings: z.array(FindingSchema),
});

export function presentHealth(state: HealthState, mutedFindings: string[], now: number = Date.now()): Health {
  const { records, certificate } = state;
  const { A = null, AAAA = null, NS = null, MX = null, SPF = null, DMARC = null, CAA = null, DS = null } = records;
  const mail = reportMail(state);
  return {
    checkedAt: iso(state.checkedAt),
    error: state.error ?? null,
    ...presentAvailability(state.availability, state.checkedAt ?? now),
    records: { A, AAAA, NS, MX, SPF, DMARC, CAA, DS },
    providers: { dns: dnsProvidersOf(NS ?? []), mail: mail.providers },
    mail,
    dnssec: reportDnssec(records.DS, state.findings?.dnssecBroken !== undefined),
    certificate: certificate ? reportCertificate(certificate, now) : null,
    certificateError: state.certificateError ?? null,
    findings: openFindings(state, mutedFindings).map((finding) => ({ ...finding, since: iso(finding.since) })),
  };
}

function presentAvailability(stored: Availability | undefined, checkedAt: number) {
  const known = stored?.down || stored?.level !== "nothing" ? stored : undefined;
  return {
    up: known ? !known.down : null,
    servesSite: known?.level === "site",
    downSince: iso(known?.down?.since ?? null),
    downReason: known?.down?.reason ?? null,
    latencyMs: known?.samples.at(-1)?.[1] ?? null,
    dnsLatencyMs: known?.dnsMs ?? null,
    httpsStatus: known?.httpsStatus ?? null,
    uptimePercent: known ? uptimePercent(known, checkedAt) : null,
    history: known?.samples.map(([minute, ms]) => ({ at: iso(minute * MINUTE), up: ms !== null, latencyMs: ms })) ?? [],
    outages: known?.outages.map(([from, to]) => ({ from: iso(from), to: iso(to) })) ?? [],
  };
}
