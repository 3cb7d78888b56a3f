import type { SpfWalk } from "./mail/spf-walk.ts";
import type { Certificate } from "./tls/certificate.ts";

/** The record sets that are stored and compared. */
export const RECORD_KINDS = ["A", "AAAA", "NS", "MX", "SPF", "DMARC", "CAA", "DS"] as const;
export type RecordKind = (typeof RECORD_KINDS)[number];
export type Records = Partial<Record<RecordKind, string[]>>;

/** The parts that share what is left of a check's budget. */
export type SlowPart = "DMARC" | "certificate" | "DS" | "CAA" | "spfWalk";

export type Part = RecordKind | SlowPart | "resolution";

/** How far a visitor gets: nowhere, to a name that resolves, or to a site. */
export const LEVELS = ["nothing", "dns", "site"] as const;
export type Level = (typeof LEVELS)[number];

export interface Reach {
  level: Level;
  /** Something answered with an error, which no parked name does. */
  broken: boolean;
  /** Why a visitor gets no working site; `null` when they do. */
  reason: string | null;
  httpsStatus: number | null;
  httpsMs: number | null;
}

/** What one check saw. A part that is missing is unknown: it was not asked for, or the asking failed. */
export interface HealthObservation {
  at: number;
  resolution?: "resolves" | "nxdomain" | "danglingAlias" | "servfail" | "bogus";
  dnsMs?: number;
  reach?: Reach;
  records: Records;
  /** Whether the DMARC record is that of the registrable domain, for a subdomain with none of its own. */
  dmarcInherited?: boolean;
  /** As far as it has come; `null` when there is no one record to walk. */
  spfWalk?: SpfWalk | null;
  certificate?: Certificate | null;
  /** The resolver behind each part. Empty when only one is set up, since no other can then confirm. */
  resolvers: Partial<Record<Part, string>>;
  tried: SlowPart[];
  errors: Partial<Record<Part, string>>;
}
