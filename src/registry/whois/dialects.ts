import type { TakenStatus } from "../../lifecycle/status.ts";
import { tldOf } from "../../names/normalise.ts";

/** Where a registry's replies cannot be read by the general rules. */
export interface Dialect {
  /** The encoding of a reply that is not UTF-8. */
  encoding?: string;
  /** 03/02/2030 is in March. */
  monthFirst?: boolean;
  /** Status words that mean something else here than elsewhere. */
  statuses?: Record<string, TakenStatus | "reserved">;
  /** Sentences too ambiguous for the general rules, as the plain words of sentences.ts. */
  notFound?: string;
  reserved?: string;
  /** The expiry date stands in brackets after the status. */
  expiryInStatus?: boolean;
}

const FREENOM: Dialect = { monthFirst: true };
const SWEDISH: Dialect = {
  statuses: { deactivated: "redemptionPeriod", quarantine: "pendingDelete", system: "reserved" },
};
const CYRILLIC: Dialect = { encoding: "windows-1251" };

const DIALECTS = new Map<string, Dialect>([
  ["be", { statuses: { "out of service": "redemptionPeriod" } }],
  ["bg", CYRILLIC],
  ["by", CYRILLIC],
  ["cf", FREENOM],
  ["cn", { encoding: "gb18030" }],
  ["cz", { encoding: "iso-8859-2" }],
  // Registered, and waiting for its holder's confirmation.
  ["dk", { statuses: { reserved: "registered" } }],
  ["fi", { reserved: "domain not available", statuses: { "grace period": "redemptionPeriod" } }],
  ["gq", FREENOM],
  ["hu", { encoding: "iso-8859-2" }],
  ["il", { encoding: "windows-1255" }],
  ["jp", { encoding: "euc-jp", expiryInStatus: true, statuses: { suspended: "redemptionPeriod" } }],
  ["kr", { encoding: "euc-kr" }],
  ["lk", { notFound: "this domain is not available in our whois database" }],
  ["nu", SWEDISH],
  ["pl", { encoding: "iso-8859-2" }],
  ["ru", { encoding: "koi8-r" }],
  ["se", SWEDISH],
  ["su", { encoding: "koi8-r" }],
  ["th", { encoding: "windows-874" }],
  ["tk", FREENOM],
  ["tr", { encoding: "windows-1254" }],
  ["tw", { encoding: "big5" }],
  ["ua", { encoding: "koi8-u" }],
]);

export function dialectOf(name: string): Dialect {
  return DIALECTS.get(tldOf(name)) ?? {};
}
