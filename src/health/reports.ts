// The public forms of mail, DNSSEC and certificate facts, shared by a domain's health and an inspection.
import { DAY, iso } from "../lifecycle/time.ts";
import { mailServersOf } from "./dns/records.ts";
import { type DmarcPolicy, dmarcPolicyOf } from "./mail/dmarc.ts";
import { readSpf, type SpfPolicy } from "./mail/spf.ts";
import { mailProvidersOf } from "./providers.ts";
import type { HealthState } from "./state.ts";
import type { Certificate } from "./tls/certificate.ts";

export const DNSSEC_STATES = ["signed", "unsigned", "broken"] as const;
export type Dnssec = (typeof DNSSEC_STATES)[number];

export interface MailReport {
  servers: string[] | null;
  providers: string[];
  nullMx: boolean;
  spf: { records: string[]; policy: SpfPolicy | null; lookups: number | null; brokenIncludes: string[] } | null;
  dmarc: { records: string[]; policy: DmarcPolicy | null; inherited: boolean } | null;
}

export interface CertificateReport extends Omit<Certificate, "validFrom" | "expiresAt"> {
  validFrom: string;
  expiresAt: string;
  daysLeft: number;
}

export function reportMail(facts: Pick<HealthState, "records" | "dmarcInherited" | "spfIncludes">): MailReport {
  const { records, dmarcInherited: inherited = false, spfIncludes } = facts;
  const { MX, SPF, DMARC } = records;
  const [spf, dmarc] = [SPF, DMARC].map((set) => (set?.length === 1 ? set[0] : undefined));
  const servers = MX ? mailServersOf(MX) : null;
  return {
    servers,
    providers: mailProvidersOf(servers ?? []),
    nullMx: MX?.length === 1 && MX.every((value) => value.endsWith(" .")),
    spf: SPF
      ? {
          records: SPF,
          policy: spf ? readSpf(spf).policy : null,
          lookups: spfIncludes?.lookups ?? null,
          brokenIncludes: spfIncludes?.broken ?? [],
        }
      : null,
    dmarc: DMARC ? { records: DMARC, policy: dmarc ? dmarcPolicyOf(dmarc, inherited) : null, inherited } : null,
  };
}

export function reportDnssec(ds: string[] | undefined, isBroken: boolean): Dnssec | null {
  if (isBroken) return "broken";
  if (!ds) return null;
  return ds.length ? "signed" : "unsigned";
}

export function reportCertificate(certificate: Certificate, now: number): CertificateReport {
  const { validFrom, expiresAt } = certificate;
  const days = (expiresAt - now) / DAY;
  const daysLeft = days > 0 ? Math.ceil(days) : Math.floor(days);
  return { ...certificate, validFrom: iso(validFrom), expiresAt: iso(expiresAt), daysLeft };
}
