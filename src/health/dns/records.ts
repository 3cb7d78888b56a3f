import { Buffer } from "node:buffer";
import { ipv4Of, ipv6Of } from "./addresses.ts";
import {
  type Field,
  type FieldValue,
  host,
  integer,
  keyword,
  restAsBase64,
  restAsHex,
  restAsText,
  string,
  unquote,
  wordsOf,
} from "./fields.ts";

export const DNS_TYPES = ["A", "AAAA", "CNAME", "MX", "NS", "TXT", "SOA", "SRV", "CAA", "NAPTR", "DS", "CERT"] as const;
export type DnsType = (typeof DNS_TYPES)[number];

export interface RecordData {
  /** The data as text, spelled the same whichever resolver gave it. */
  value: string;
  /** The same data by field, such as `{ priority, exchange }`. */
  data: Record<string, FieldValue>;
}

export interface DnsRecord extends RecordData {
  type: DnsType;
  /** The owner, which is not the name asked about when a CNAME was followed. */
  name: string;
  ttl: number;
}

type Reader = (text: string) => RecordData | null;

function whole(field: string, read: (text: string) => string | null): Reader {
  return (text) => {
    const value = read(text);
    return value === null ? null : { value, data: { [field]: value } };
  };
}

function fields(layout: Record<string, Field>): Reader {
  return (text) => {
    const words = wordsOf(text);
    const bytes = words[0] === "\\#" ? [...Buffer.from(words.slice(2).join(""), "hex")] : null;
    if (bytes && bytes.length !== Number(words[1])) return null;
    const data: RecordData["data"] = {};
    const written: FieldValue[] = [];
    for (const [name, field] of Object.entries(layout)) {
      const value = bytes ? field.fromWire(bytes) : field.fromText(words);
      if (value === null) return null;
      data[name] = value;
      written.push(field.quoted ? `"${String(value).replace(/["\\]/g, "\\$&")}"` : value);
    }
    return (bytes ?? words).length ? null : { value: written.join(" "), data };
  };
}

/** Cloudflare quotes each string of a TXT record; Google gives them bare and joined. */
function joinStrings(text: string): string {
  const words = wordsOf(text);
  return words.length && words.every((word) => /^".*"$/s.test(word)) ? unquote(words) : text;
}

const [u8, u16, u32] = [integer(1), integer(2), integer(4)];

const algorithm = integer(1, {
  RSAMD5: 1,
  DH: 2,
  DSA: 3,
  RSASHA1: 5,
  DSANSEC3SHA1: 6,
  RSASHA1NSEC3SHA1: 7,
  RSASHA256: 8,
  RSASHA512: 10,
  ECCGOST: 12,
  ECDSAP256SHA256: 13,
  ECDSAP384SHA384: 14,
  ED25519: 15,
  ED448: 16,
});

const certificateType = integer(2, {
  PKIX: 1,
  SPKI: 2,
  PGP: 3,
  IPKIX: 4,
  ISPKI: 5,
  IPGP: 6,
  ACPKIX: 7,
  IACPKIX: 8,
  URI: 253,
  OID: 254,
});

export const RECORD_TYPES: Record<DnsType, { code: number; read: Reader }> = {
  A: { code: 1, read: whole("address", ipv4Of) },
  AAAA: { code: 28, read: whole("address", ipv6Of) },
  CNAME: { code: 5, read: fields({ target: host }) },
  MX: { code: 15, read: fields({ priority: u16, exchange: host }) },
  NS: { code: 2, read: fields({ host }) },
  TXT: { code: 16, read: whole("text", joinStrings) },
  SOA: {
    code: 6,
    read: fields({ primary: host, contact: host, serial: u32, refresh: u32, retry: u32, expire: u32, minimum: u32 }),
  },
  SRV: { code: 33, read: fields({ priority: u16, weight: u16, port: u16, target: host }) },
  CAA: { code: 257, read: fields({ flags: u8, tag: keyword, value: restAsText }) },
  NAPTR: {
    code: 35,
    read: fields({ order: u16, preference: u16, flags: string, service: string, regexp: string, replacement: host }),
  },
  DS: { code: 43, read: fields({ keyTag: u16, algorithm, digestType: u8, digest: restAsHex }) },
  CERT: { code: 37, read: fields({ certificateType, keyTag: u16, algorithm, certificate: restAsBase64 }) },
};

/** A record set in the form that is stored and compared: sorted, without TTLs or repeats. */
export function valuesOf(records: DnsRecord[]): string[] {
  return [...new Set(records.map(({ value }) => value))].sort();
}

/** The hosts that take mail, most preferred first. A null MX, or one that names `localhost`, is none. */
export function mailServersOf(mx: string[]): string[] {
  const byPriority = mx.toSorted((a, b) => Number.parseInt(a, 10) - Number.parseInt(b, 10));
  const hosts = byPriority.map((value) => value.slice(value.indexOf(" ") + 1));
  return [...new Set(hosts)].filter((name) => name !== "." && name !== "localhost");
}
