import { getDomain } from "tldts";
import type { Service } from "./internet.ts";

const CODES = {
  A: 1,
  NS: 2,
  CNAME: 5,
  SOA: 6,
  MX: 15,
  TXT: 16,
  AAAA: 28,
  SRV: 33,
  NAPTR: 35,
  CERT: 37,
  DS: 43,
  CAA: 257,
};
type Type = keyof typeof CODES;
const TYPES = Object.keys(CODES) as Type[];

const RESOLVERS = new Map<string, DnsQuestion["resolver"]>([
  ["cloudflare-dns.com", "cloudflare"],
  ["dns.google", "google"],
]);
const [NOERROR, SERVFAIL, NXDOMAIN] = [0, 2, 3];

/** Record data as in a zone file. A TXT record is its text with no quotes, or the list of its strings. */
export type Records = Partial<Record<Exclude<Type, "TXT">, string[]>> & { TXT?: (string | string[])[] };

export interface Owner extends Records {
  /** `missing` is NXDOMAIN, `lame` is SERVFAIL, and `bogus` is SERVFAIL unless validation is turned off. */
  state?: "normal" | "missing" | "lame" | "bogus";
  ttl?: number;
}

export interface DnsQuestion {
  resolver: "cloudflare" | "google";
  name: string;
  type: Type;
}

export interface Dns extends Service {
  /** Every question that a resolver was asked. */
  asked: DnsQuestion[];
  /** Replaces the given sets of one name, which may be `*.example.com`. A name that was never set is healthy. */
  set(name: string, owner: Owner): void;
  /** May answer in a resolver's place, with a reply or with other records than the zone has. */
  fault?: (question: DnsQuestion) => Response | Promise<Response> | Owner | undefined;
}

/** A name with no site and no mail. */
export const DORMANT: Owner = { A: [], AAAA: [], MX: [] };

const HOST: Owner = { A: ["192.0.2.10"], TXT: ["v=spf1 ip4:192.0.2.0/24 -all"] };
const APEX: Owner = {
  ...HOST,
  NS: ["ns1.example.net.", "ns2.example.net."],
  MX: ["10 mx.example.net."],
  SOA: ["ns1.example.net. hostmaster.example.net. 2027011101 7200 3600 1209600 300"],
};

function usual(name: string): Owner {
  if (name.endsWith(".asn.cymru.com")) return cymru(name);
  const zone = getDomain(name, { extractHostname: false }) ?? name;
  if (name === zone) return APEX;
  if (name === `_dmarc.${zone}`) return { TXT: ["v=DMARC1; p=reject"] };
  return name.startsWith("_dmarc.") ? { state: "missing" } : HOST;
}

/** Team Cymru's service, by which one network announces every address. */
function cymru(name: string): Owner {
  if (name.startsWith("as")) return { TXT: ["64500 | GB | ripencc | 2010-07-14 | EXAMPLE-HOSTING, GB"] };
  const prefix = name.includes(".origin6.")
    ? "2001:db8::/32"
    : `${name.split(".").slice(1, 4).reverse().join(".")}.0/24`;
  return { TXT: [`64500 | ${prefix} | GB | ripencc | 2010-07-14`] };
}

/** Cloudflare's and Google's resolvers, in the JSON form. */
export function createDns(isDelegated: (name: string) => boolean): Dns {
  const owners = new Map<string, Owner>();

  function find(name: string): Owner {
    if (!isDelegated(name)) return { state: "missing" };
    return { ...usual(name), ...(owners.get(name) ?? owners.get(name.replace(/^[^.]+/, "*"))) };
  }

  function resolve(
    question: DnsQuestion,
    owner: Owner,
    validates: boolean,
    hops = 0,
  ): { Status: number; Answer: Row[] } {
    const { state, CNAME: [alias] = [] } = owner;
    if (state === "missing") return { Status: NXDOMAIN, Answer: [] };
    if (state === "lame" || (state === "bogus" && validates) || hops > 8) return { Status: SERVFAIL, Answer: [] };
    if (!alias || question.type === "CNAME") return { Status: NOERROR, Answer: rows(question, owner) };
    const name = alias.replace(/\.$/, "");
    const { Status, Answer } = resolve({ ...question, name }, find(name), validates, hops + 1);
    return { Status, Answer: [...rows({ ...question, type: "CNAME" }, owner), ...Answer] };
  }

  const dns: Dns = {
    asked: [],
    set: (name, owner) => void owners.set(name, { state: "normal", ...owners.get(name), ...owner }),
    http(request, { hostname, searchParams }) {
      const resolver = RESOLVERS.get(hostname);
      if (!resolver) return undefined;
      const name = searchParams.get("name")?.toLowerCase().replace(/\.$/, "");
      const asked = searchParams.get("type") ?? "A";
      const type = TYPES.find((type) => type === asked || String(CODES[type]) === asked);
      const isAccepted = resolver === "google" || request.headers.get("accept") === "application/dns-json";
      if (!name || !type || !isAccepted) return new Response(null, { status: 400 });

      const question = { resolver, name, type };
      dns.asked.push(question);
      const fault = dns.fault?.(question);
      if (fault instanceof Response || fault instanceof Promise) return fault;
      const { Status, Answer } = resolve(question, { ...find(name), ...fault }, searchParams.get("cd") !== "1");
      return Response.json({ Status, TC: false, ...(Answer.length > 0 && { Answer }) });
    },
  };
  return dns;
}

interface Row {
  name: string;
  type: number;
  TTL: number;
  data: string;
}

/** Google ends names with a dot and joins a TXT record's strings; Cloudflare quotes each string. */
function rows({ resolver, name, type }: DnsQuestion, owner: Owner): Row[] {
  const isGoogle = resolver === "google";
  const quote = (text: string) => `"${text.replace(/["\\]/g, "\\$&")}"`;
  return (owner[type] ?? []).map((record) => {
    const strings = [record].flat();
    const data = type === "TXT" && !isGoogle ? strings.map(quote).join(" ") : strings.join("");
    return { name: isGoogle ? `${name}.` : name, type: CODES[type], TTL: owner.ttl ?? 300, data };
  });
}
