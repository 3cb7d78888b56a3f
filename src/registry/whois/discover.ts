import { type Outbound, textOf } from "../../net/outbound.ts";
import { whoisServerAt } from "../server.ts";
import { WHOIS_PORT } from "./servers.ts";

const IANA = { hostname: "whois.iana.org", port: WHOIS_PORT };

/** A TLD's WHOIS host according to IANA: `null` if it has none, `undefined` if IANA did not say. */
export async function askIana(outbound: Outbound, tld: string): Promise<string | null | undefined> {
  const reply = await outbound.exchange(IANA, new TextEncoder().encode(`${tld}\r\n`), { maxBytes: 32 * 1024 });
  if (!reply.ok) return undefined;
  // Only whole lines count: a reply that breaks off could name half a host.
  const lines = textOf(reply).toLowerCase().split("\n").slice(0, -1);
  const field = (key: string) =>
    lines
      .find((line) => line.startsWith(`${key}:`))
      ?.slice(key.length + 1)
      .trim();

  if (lines.some((line) => line.includes("returned 0 objects"))) return null;
  if (field("domain") === undefined) return undefined;
  const host = field("whois");
  if (host) return whoisServerAt(host, tld)?.host;
  // IANA puts the status after the server, so a reply that has one was not cut off before it.
  return field("status") ? null : undefined;
}
