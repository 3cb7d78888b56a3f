import type { Indeterminate, Verdict } from "../lifecycle/status.ts";
import { queryFormOf, WHOIS_PORT } from "./whois/servers.ts";

export interface RdapServer {
  protocol: "rdap";
  host: string;
  /** The base URL, ending in a slash. */
  url: string;
}

export interface WhoisServer {
  protocol: "whois";
  host: string;
  port: number;
  /** What to send, with `%s` for the name. */
  query: string;
}

export type Server = RdapServer | WhoisServer;

/** What one server said about one name. `raw` is its reply as text, if one came. */
export type Answer = (Verdict | Indeterminate) & { raw: string | null; ms: number };

const MAX_SERVER_LENGTH = 300;

const HOST = /^(?=.{1,253}$)(?:(?!-)[a-z\d-]{1,63}(?<!-)\.)+(?!-)[a-z\d-]{1,63}(?<!-)$/;

/** Reads an admin's override for a TLD: `host[:port]` for WHOIS, or an HTTPS base URL for RDAP. */
export function parseServer(text: string, tld: string): Server | null {
  const typed = text.trim();
  if (typed.length > MAX_SERVER_LENGTH || /\s/.test(typed)) return null;
  if (/^https:\/\//i.test(typed)) return rdapServerAt(typed);
  const [, host = "", port = WHOIS_PORT] = typed.match(/^([^:]+)(?::(\d{1,5}))?$/) ?? [];
  return whoisServerAt(host, tld, Number(port));
}

/** Takes plain HTTP too, because that is all that IANA lists for a few registries. */
export function rdapServerAt(baseUrl: string): RdapServer | null {
  const url = URL.parse(baseUrl);
  if (!url || !/^https?:$/.test(url.protocol) || !HOST.test(url.hostname)) return null;
  if (url.username || url.password || url.search || url.hash) return null;
  const path = url.pathname.replace(/\/?$/, "/").replace(/\/domain\/$/, "/");
  return { protocol: "rdap", host: url.hostname, url: url.origin + path };
}

export function whoisServerAt(hostname: string, tld: string, port: number = WHOIS_PORT): WhoisServer | null {
  const host = hostname.toLowerCase().replace(/\.$/, "");
  if (!HOST.test(host) || port < 1 || port > 65535) return null;
  return { protocol: "whois", host, port, query: queryFormOf(host, tld) };
}
