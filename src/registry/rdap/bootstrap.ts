import { rdapServerAt } from "../server.ts";
import { listOf, parseObject, stringsOf } from "./json.ts";

export const BOOTSTRAP_URL = "https://data.iana.org/rdap/dns.json";

/** IANA's bootstrap file, reduced: each base URL with the suffixes that it serves, separated by spaces. */
export type Services = Record<string, string>;

export interface Bootstrap {
  publication: string | null;
  services: Services;
}

/** Reduces IANA's file (RFC 9224). Gives `null` for one that is cut short, or is something else. */
export function reduceBootstrap(text: string): Bootstrap | null {
  const file = parseObject(text);
  const suffixesAt = new Map<string, string[]>();
  for (const [names, urls] of listOf(file?.services).map(listOf)) {
    const suffixes = stringsOf(names)
      .map((suffix) => suffix.toLowerCase())
      .filter((suffix) => /^[a-z\d.-]{2,63}$/.test(suffix));
    const url = bestOf(stringsOf(urls));
    if (url && suffixes.length) suffixesAt.set(url, [...(suffixesAt.get(url) ?? []), ...suffixes]);
  }
  const rows = [...suffixesAt].map(([url, suffixes]) => [url, suffixes.sort().join(" ")] as const).sort();
  const services = Object.fromEntries(rows);
  // No true copy lacks .com.
  return urlsBySuffix(services).has("com") ? { publication: stringsOf(file?.publication)[0] ?? null, services } : null;
}

/** Where two tables list a suffix, the later one wins. */
export function urlsBySuffix(...tables: Services[]): Map<string, string> {
  const rows = tables.flatMap((services) => Object.entries(services));
  return new Map(rows.flatMap(([url, suffixes]) => suffixes.split(" ").map((suffix) => [suffix, url] as const)));
}

function bestOf(urls: string[]): string | undefined {
  const usable = urls.flatMap((url) => rdapServerAt(url)?.url ?? []);
  return usable.find((url) => url.startsWith("https:")) ?? usable[0];
}
