import builtIn from "./rdap/bootstrap.json" with { type: "json" };
import type { Services } from "./rdap/bootstrap.ts";
import { urlsBySuffix } from "./rdap/bootstrap.ts";
import { REPORTED_SERVERS, UNLISTED_SERVERS } from "./rdap/servers.ts";

/** The RDAP base URL of each suffix: a fetched bootstrap over the built-in one, over the servers IANA does not list. */
export function rdapUrlsOf(fetched: Services = {}): Map<string, string> {
  return urlsBySuffix(REPORTED_SERVERS, UNLISTED_SERVERS, builtIn.services, fetched);
}

/** The longest suffix of a name that a table has. */
export function longestSuffix(name: string, table: ReadonlyMap<string, unknown>): string | undefined {
  return name
    .split(".")
    .map((_, index, labels) => labels.slice(index).join("."))
    .find((suffix) => table.has(suffix));
}
