import type { Delegation } from "../../lifecycle/status.ts";
import { jsonOf, type Outbound } from "../../net/outbound.ts";
import { type DnsFailure, type RecordSet, readAnswer } from "./answer.ts";
import { type DnsType, mailServersOf, valuesOf } from "./records.ts";

const ENDPOINTS = new Map([
  ["cloudflare", "https://cloudflare-dns.com/dns-query"],
  ["google", "https://dns.google/resolve"],
]);

const REQUEST = { headers: { accept: "application/dns-json" }, timeoutMs: 5000, maxBytes: 64 * 1024 };

export interface Answer extends RecordSet {
  /** Who answered; see `resolverName`. */
  resolver: string;
  ms: number;
}

export type QueryResult = Answer | DnsFailure;

export interface Footprint {
  addresses: string[];
  mailServers: string[];
}

export interface Resolver {
  /** Costs one subrequest for each resolver tried. `unvalidated` turns DNSSEC validation off. */
  query(name: string, type: DnsType, options?: { unvalidated: boolean }): Promise<QueryResult>;
  /** Whether a registrable name is in its parent's zone. */
  delegation(name: string): Promise<Delegation>;
  /** Where a name's site and mail are, in at most three queries; `null` when that could not be learned. */
  footprint(name: string): Promise<Footprint | null>;
}

/** A custom resolver is known by its host alone, because the path may hold an account's key. */
export function resolverName(resolver: string): string {
  return URL.parse(resolver)?.host ?? resolver;
}

/** Asks `resolvers` in order until one answers. */
export function createResolver(outbound: Outbound, resolvers: string[]): Resolver {
  let order = resolvers;

  const query: Resolver["query"] = async (name, type, options) => {
    let failed: DnsFailure | undefined;
    for (const resolver of order) {
      const result = await ask(outbound, resolver, { name, type, ...(options?.unvalidated && { cd: "1" }) });
      if (result.ok) return result;
      // With no budget for a second opinion, one resolver's SERVFAIL is not held against the name.
      if (result.failure === "budget") return result;
      if (failed?.failure !== "servfail") failed = result;
      // SERVFAIL is about the name. Any other fault is the resolver's, and later queries should not pay for it again.
      if (result.failure !== "servfail") order = [...order.filter((other) => other !== resolver), resolver];
    }
    return failed ?? { ok: false, failure: "unreachable" };
  };

  return {
    query,
    delegation: async (name) => delegationOf(await query(name, "NS")),
    async footprint(name) {
      const a = await query(name, "A");
      if (!a.ok) return null;
      if (!a.exists) return { addresses: [], mailServers: [] };
      const [addresses, mx] = await Promise.all([a.records.length ? a : query(name, "AAAA"), query(name, "MX")]);
      if (!addresses.ok || !mx.ok) return null;
      return { addresses: valuesOf(addresses.records), mailServers: mailServersOf(valuesOf(mx.records)) };
    },
  };
}

/** Reads the result of an NS query. An empty answer or an alias may be a TLD's wildcard, and shows nothing. */
export function delegationOf(ns: QueryResult): Delegation {
  if (!ns.ok || ns.alias) return "unknown";
  if (!ns.exists) return "undelegated";
  return ns.records.length ? "delegated" : "unknown";
}

async function ask(
  outbound: Outbound,
  resolver: string,
  question: { name: string; type: DnsType; cd?: string },
): Promise<QueryResult> {
  const url = URL.parse(ENDPOINTS.get(resolver) ?? resolver);
  if (!url) return { ok: false, failure: "unreachable" };
  for (const [key, value] of Object.entries(question)) url.searchParams.set(key, value);
  const reply = await outbound.fetch(url.href, REQUEST);
  if (!reply.ok) return reply;
  if (reply.status !== 200) return { ok: false, failure: "refused" };
  const answer = readAnswer(jsonOf(reply), question.type);
  return answer.ok ? { ...answer, resolver: resolverName(resolver), ms: reply.ms } : answer;
}
