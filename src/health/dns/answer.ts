import { hostOf } from "./fields.ts";
import { type DnsRecord, type DnsType, RECORD_TYPES } from "./records.ts";

export const DNS_FAILURES = {
  servfail: "The name's DNS servers gave no usable answer (SERVFAIL).",
  refused: "The resolver refused the question.",
  unreadable: "The resolver's reply could not be read.",
  tooLarge: "The resolver's reply was too large.",
  timeout: "The resolver did not answer in time.",
  unreachable: "The resolver could not be reached.",
  budget: "There was no budget left for this query.",
} as const;

export interface DnsFailure {
  ok: false;
  failure: keyof typeof DNS_FAILURES;
}

export interface RecordSet {
  ok: true;
  /** False for NXDOMAIN. With an `alias`, it is the alias's target that does not exist. */
  exists: boolean;
  /** Where the name's CNAME points. */
  alias: string | null;
  records: DnsRecord[];
}

const [NOERROR, SERVFAIL, NXDOMAIN] = [0, 2, 3];
const UNREADABLE: DnsFailure = { ok: false, failure: "unreadable" };

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === "object" && value !== null;

/** Reads a reply in the JSON form. One bad record spoils the set, which would otherwise look like a removal. */
export function readAnswer(body: unknown, type: DnsType): RecordSet | DnsFailure {
  if (!isObject(body) || typeof body.Status !== "number" || body.TC === true) return UNREADABLE;
  if (body.Status === SERVFAIL) return { ok: false, failure: "servfail" };
  if (body.Status !== NOERROR && body.Status !== NXDOMAIN) return { ok: false, failure: "refused" };
  const rows = body.Answer ?? [];
  if (!Array.isArray(rows)) return UNREADABLE;
  const [records, aliases] = [readRows(rows, type), readRows(rows, "CNAME")];
  if (!records || !aliases) return UNREADABLE;
  return { ok: true, exists: body.Status === NOERROR, alias: aliases[0]?.value ?? null, records };
}

function readRows(rows: unknown[], type: DnsType): DnsRecord[] | null {
  const { code, read } = RECORD_TYPES[type];
  const records: DnsRecord[] = [];
  for (const row of rows) {
    if (!isObject(row) || typeof row.type !== "number") return null;
    if (row.type !== code) continue;
    const data = typeof row.data === "string" ? read(row.data) : null;
    if (!data || typeof row.name !== "string") return null;
    records.push({ type, name: hostOf(row.name), ttl: typeof row.TTL === "number" ? row.TTL : 0, ...data });
  }
  return records;
}
