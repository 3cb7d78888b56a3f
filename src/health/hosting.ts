// Whose network an address is in, from Team Cymru's DNS service.
import { nibblesOf } from "./dns/addresses.ts";
import type { Resolver } from "./dns/resolver.ts";

export interface Network {
  address: string;
  asn: number | null;
  /** The name of the autonomous system. */
  network: string | null;
  prefix: string | null;
  country: string | null;
}

/** `undefined` when the service could not be asked. An address that nobody announces has only `null`s. */
export async function readNetwork(address: string, resolver: Resolver): Promise<Network | undefined> {
  const origin = address.includes(":")
    ? `${[...nibblesOf(address)].reverse().join(".")}.origin6.asn.cymru.com`
    : `${address.split(".").reverse().join(".")}.origin.asn.cymru.com`;
  const routes = await rowsAt(origin, resolver);
  if (!routes) return undefined;
  // "64500 | 192.0.2.0/24 | GB | ripencc | 2010-07-14", once for each route. The narrowest is the one in use.
  const bits = ([, prefix = ""]: string[]) => Number(prefix.split("/")[1]);
  const [[origins, prefix, country] = []] = routes.sort((a, b) => bits(b) - bits(a));
  if (!origins) return { address, asn: null, network: null, prefix: null, country: null };
  const asn = Number.parseInt(origins, 10);
  // "64500 | GB | ripencc | 2010-07-14 | EXAMPLE-NET, GB"
  const [system] = (await rowsAt(`AS${asn}.asn.cymru.com`, resolver)) ?? [];
  const network = system?.[4]?.replace(/, [A-Z]{2}$/, "");
  return { address, asn, network: network || null, prefix: prefix || null, country: country || null };
}

async function rowsAt(name: string, resolver: Resolver): Promise<string[][] | undefined> {
  const answer = await resolver.query(name, "TXT");
  if (!answer.ok) return undefined;
  const rows = answer.records.filter(({ value }) => /^\d{1,10}[ |]/.test(value));
  return rows.map(({ value }) => value.split("|").map((cell) => cell.trim()));
}
