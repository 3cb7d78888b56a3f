import { tldOf } from "../names/normalise.ts";
import type { Directory } from "./directory.ts";
import { parseServer, type Server } from "./server.ts";

export interface Question {
  registrable: string;
  /** An admin's override for this one domain. */
  server: string | null;
  /** The name is confirmed free already, so "not found" would be no news. */
  knownFree?: boolean;
}

/** Stands for the resolvers, as the host of a TLD that has neither protocol. */
export const DNS_ONLY = "dns";

export interface Route {
  /** The servers to ask, in order. */
  servers: Server[];
  /** IANA has yet to be asked whether there is a WHOIS server to add to them. */
  undiscovered: boolean;
  /** What the registry is known by: its first server. */
  host: string;
}

export function routeOf(question: Question, directory: Directory, overrides: Record<string, string>): Route {
  const tld = tldOf(question.registrable);
  const text = question.server ?? (Object.hasOwn(overrides, tld) ? overrides[tld] : undefined);
  const override = text && parseServer(text, tld);
  if (override) return { servers: [override], undiscovered: false, host: override.host };

  const whois = directory.whoisServer(question.registrable);
  const servers = [directory.rdapServer(question.registrable), whois].filter((server) => !!server);
  const undiscovered = whois === undefined;
  return { servers, undiscovered, host: servers[0]?.host ?? (undiscovered ? "whois.iana.org" : DNS_ONLY) };
}
