import { AT_WHOIS_NIC, OTHER_HOSTS } from "./hosts.ts";

export const WHOIS_PORT = 43;

/** The built-in WHOIS host of each suffix. Any other is discovered through IANA. */
export const WHOIS_HOSTS: ReadonlyMap<string, string> = new Map([
  ...AT_WHOIS_NIC.map((suffix) => [suffix, `whois.nic.${suffix}`] as const),
  ...Object.entries(OTHER_HOSTS).flatMap(([host, list]) => list.split(" ").map((suffix) => [suffix, host] as const)),
]);

/** What a TLD's server wants in place of the bare name. */
const QUERY_FORMS = new Map([
  // Verisign also matches name servers and registrars unless told which kind of record is meant.
  ["com", "domain %s"],
  ["net", "domain %s"],
  // DENIC gives only the status by default, and takes a name as Unicode.
  ["de", "-T dn,ace %s"],
  // JPRS answers in Japanese by default.
  ["jp", "%s/e"],
]);

/** A TLD's query form belongs to its registry's server. Any other host is sent the bare name. */
export function queryFormOf(host: string, tld: string): string {
  return (WHOIS_HOSTS.get(tld) === host && QUERY_FORMS.get(tld)) || "%s";
}

const DEFAULT_PACE = 10;

/** Our own cautious choices, but for Nominet's, which is the nearest to its published 1,000 a day. */
const PACES = new Map([
  ["whois.verisign-grs.com", 30],
  ["whois.nic.uk", 1],
  // These are known to block a client after a short burst.
  ...["whois.denic.de", "whois.eu", "whois.dns.be", "whois.nic.at", "whois.nic.it", "whois.jprs.jp"].map(at(5)),
  ...["whois.nic.ch", "whois.nic.li", "whois.nic.es", "whois.dns.lu", "whois.dns.pt", "whois.nic.hu"].map(at(2)),
]);

function at(pace: number): (host: string) => [string, number] {
  return (host) => [host, pace];
}

/** How many look-ups a minute a WHOIS host is sent at most. */
export function whoisPace(host: string): number {
  return PACES.get(host) ?? DEFAULT_PACE;
}
