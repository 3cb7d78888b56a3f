import { z } from "zod";
import { DAY, HOUR, MINUTE } from "../lifecycle/time.ts";
import { tldOf } from "../names/normalise.ts";
import { type Outbound, textOf } from "../net/outbound.ts";
import { BOOTSTRAP_URL, reduceBootstrap } from "./rdap/bootstrap.ts";
import { type RdapServer, rdapServerAt, type WhoisServer, whoisServerAt } from "./server.ts";
import { longestSuffix, rdapUrlsOf } from "./suffixes.ts";
import { askIana } from "./whois/discover.ts";
import { WHOIS_HOSTS } from "./whois/servers.ts";

/** Which server to ask about a name. It works from the built-in tables when KV and IANA both fail. */
export interface Directory {
  /** Reads what earlier runs learnt. Costs nothing once it has succeeded. */
  load(): Promise<void>;
  /** Fetches IANA's bootstrap if our copy is a day old. */
  refresh(outbound: Outbound): Promise<void>;
  rdapServer(registrable: string): RdapServer | null;
  /** Takes a TLD, or better a whole name: `ac.uk` is not at the `uk` server. `undefined` means: `discover` it. */
  whoisServer(name: string): WhoisServer | null | undefined;
  /** `undefined` means that IANA could not tell us now. */
  discover(outbound: Outbound, name: string): Promise<WhoisServer | null | undefined>;
}

const BOOTSTRAP_KEY = "rdap-bootstrap";
const DISCOVERED_KEY = "whois-servers";

const DISCOVERY_LIFE = 30 * DAY;
const DISCOVERY_RETRY = 5 * MINUTE;

const StoredBootstrap = z.object({ refreshAt: z.number(), services: z.record(z.string(), z.string()) });
const StoredHosts = z.record(z.string(), z.object({ host: z.string().nullable(), at: z.number() }));

export function createDirectory(kv: KVNamespace): Directory {
  let bootstrap: z.infer<typeof StoredBootstrap> = { refreshAt: 0, services: {} };
  let rdapUrls: Map<string, string> | undefined;
  let isLoaded = false;
  const discovered = new Map<string, z.infer<typeof StoredHosts>[string]>();
  const failedAt = new Map<string, number>();
  const asking = new Map<string, Promise<void>>();

  // KV holds only what can be fetched again, so a failed write costs a fetch and nothing else.
  const save = (key: string, value: unknown) => kv.put(key, JSON.stringify(value)).catch(() => {});

  async function load(): Promise<void> {
    if (isLoaded) return;
    try {
      const [services, hosts] = await Promise.all([kv.get(BOOTSTRAP_KEY, "json"), kv.get(DISCOVERED_KEY, "json")]);
      const stored = StoredBootstrap.safeParse(services).data;
      if (stored && stored.refreshAt > bootstrap.refreshAt) [bootstrap, rdapUrls] = [stored, undefined];
      for (const [tld, entry] of Object.entries(StoredHosts.safeParse(hosts).data ?? {})) {
        if (!discovered.has(tld)) discovered.set(tld, entry);
      }
      isLoaded = true;
    } catch {
      // The next call tries again.
    }
  }

  async function refresh(outbound: Outbound): Promise<void> {
    await load();
    if (Date.now() < bootstrap.refreshAt || outbound.remaining() < 1) return;
    bootstrap = { ...bootstrap, refreshAt: Date.now() + HOUR };
    const reply = await outbound.fetch(BOOTSTRAP_URL);
    const fetched = reply.ok && reply.status === 200 ? reduceBootstrap(textOf(reply)) : null;
    if (fetched) [bootstrap, rdapUrls] = [{ refreshAt: Date.now() + DAY, services: fetched.services }, undefined];
    // Saved after a failure too, so that the wait outlives this isolate.
    await save(BOOTSTRAP_KEY, bootstrap);
  }

  function rdapServer(registrable: string): RdapServer | null {
    rdapUrls ??= rdapUrlsOf(bootstrap.services);
    const suffix = longestSuffix(registrable, rdapUrls) ?? "";
    // A second level with a registry of its own is unknown to the TLD's server, which would say "not found".
    const isElsewhere = longestSuffix(registrable, WHOIS_HOSTS)?.endsWith(`.${suffix}`);
    return isElsewhere ? null : rdapServerAt(rdapUrls.get(suffix) ?? "");
  }

  function knownServer(name: string, maxAge: number): WhoisServer | null | undefined {
    const tld = tldOf(name);
    const entry = discovered.get(tld);
    const found = entry && Date.now() - entry.at < maxAge ? entry.host : undefined;
    const suffix = longestSuffix(name, WHOIS_HOSTS);
    const host = suffix ? WHOIS_HOSTS.get(suffix) : found;
    return typeof host === "string" ? whoisServerAt(host, tld) : host;
  }

  async function learn(outbound: Outbound, tld: string): Promise<void> {
    const host = await askIana(outbound, tld);
    if (host === undefined) return void failedAt.set(tld, Date.now());
    discovered.set(tld, { host, at: Date.now() });
    await save(DISCOVERED_KEY, Object.fromEntries(discovered));
  }

  async function discover(outbound: Outbound, name: string): Promise<WhoisServer | null | undefined> {
    await load();
    const tld = tldOf(name);
    const mayAsk = outbound.remaining() > 0 && Date.now() - (failedAt.get(tld) ?? 0) >= DISCOVERY_RETRY;
    if (mayAsk && !asking.has(tld) && knownServer(name, DISCOVERY_LIFE) === undefined) {
      asking.set(
        tld,
        learn(outbound, tld).finally(() => asking.delete(tld)),
      );
    }
    await asking.get(tld);
    // When IANA is down, what it said long ago is better than nothing.
    return knownServer(name, Number.POSITIVE_INFINITY);
  }

  return { load, refresh, rdapServer, whoisServer: (name) => knownServer(name, DISCOVERY_LIFE), discover };
}
