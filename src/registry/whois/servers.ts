import { AT_WHOIS_NIC, OTHER_HOSTS, SECOND_LEVELS } from "./hosts.ts";

export const WHOIS_PORT = 43;

/** The built-in WHOIS host of each suffix. Any other is discovered through IANA. */
export const WHOIS_HOSTS: ReadonlyMap<string, string | null> = new Map([
  ...Object.entries(SECOND_LEVELS),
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

export const DEFAULT_PACE = 10;

/** Registries seldom publish a limit, so these are our own cautious choices. */
export const PACES: ReadonlyMap<string, number> = new Map([
  ["whois.verisign-grs.com", 30],
  // Nominet allows 1,000 a day.
  ["whois.nic.uk", 1],
  // These turn a client away after a short burst.
  ["whois.denic.de", 5],
  ["whois.eu", 5],
  ["whois.hkirc.hk", 3],
  ["whois.dns.be", 1],
  ["whois.dns.lu", 2],
  ["whois.nic.ch", 2],
  ["whois.nic.li", 2],
  ["coza-whois.registry.net.za", 3],
]);

/** How many look-ups a minute a WHOIS host is sent at most. */
export function whoisPace(host: string): number {
  return PACES.get(host) ?? DEFAULT_PACE;
}
