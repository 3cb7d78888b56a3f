// Which of many names are taken, as far as one request can find out.

import { createResolver, type Footprint } from "../health/dns/resolver.ts";
import type { Lookup } from "../lifecycle/status.ts";
import type { Name } from "../names/normalise.ts";
import { FREE_SUBREQUESTS } from "../net/outbound.ts";
import { lookupFromDns } from "../registry/inquiry.ts";
import { roomAtAny } from "../registry/pace.ts";
import { routeOf } from "../registry/route.ts";
import type { Context } from "./context.ts";
import { askRegistries } from "./observe.ts";

export interface Found {
  name: Name;
  lookup: Lookup;
  footprint: Footprint | null;
}

const SUBREQUESTS = { free: FREE_SUBREQUESTS, paid: 500 };
/** Kept back for second opinions, a fallback and control names. */
const SLACK = 6;
const FOOTPRINT_QUERIES = 3;

/**
 * Answers for as many names as one request's budget and their registries' pace allow. The others are still to do.
 * DNS goes first, since a delegation proves that a name is taken.
 */
export async function search(
  names: Name[],
  { dnsOnly, mail }: { dnsOnly: boolean; mail: boolean },
  whole: Context,
): Promise<Found[]> {
  const context = { ...whole, outbound: whole.outbound.share(SUBREQUESTS[whole.limits.plan]) };
  const { outbound, settings } = context;
  const resolver = createResolver(outbound, settings.resolvers);
  const tries = settings.resolvers.length;
  const costAfterDns = mail ? FOOTPRINT_QUERIES : dnsOnly ? 0 : 1;
  const most = Math.floor((outbound.remaining() - SLACK) / (1 + costAfterDns));
  const chosen = (dnsOnly ? names : withRoom(names, context)).slice(0, most);
  // DNS may take enough of the slack for one name to try every resolver.
  const keptForLater = dnsOnly ? 0 : chosen.length * costAfterDns + SLACK - tries;

  const inDns = await whileAffordable(
    chosen,
    () => (outbound.remaining() - keptForLater) / tries,
    async (name) => ({ name, lookup: lookupFromDns(await resolver.delegation(name.registrable)), footprint: null }),
  );
  const found = dnsOnly ? inDns : await askAboutUnproven(inDns, context);
  if (!mail) return found;

  const footprints = await whileAffordable(
    found.filter(isRegistered),
    () => outbound.remaining() / (FOOTPRINT_QUERIES * tries),
    async ({ name }) => [name, await resolver.footprint(name.fqdn)] as const,
  ).then((entries) => new Map(entries));
  return found
    .filter((entry) => !isRegistered(entry) || footprints.has(entry.name))
    .map((entry) => ({ ...entry, footprint: footprints.get(entry.name) ?? null }));
}

const isRegistered = ({ lookup }: Found) => lookup.status === "registered";

/**
 * Works in waves, each as large as `affordable` says could be paid for at worst.
 * A query that the budget cut short would look like a fault of the name's.
 */
async function whileAffordable<Item, Result>(
  items: Item[],
  affordable: () => number,
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  while (results.length < items.length && affordable() >= 1) {
    const wave = items.slice(results.length, results.length + Math.floor(affordable()));
    results.push(...(await Promise.all(wave.map(work))));
  }
  return results;
}

/** Leaves out the names that their registry had no room for. */
async function askAboutUnproven(inDns: Found[], context: Context): Promise<Found[]> {
  const unproven = inDns.filter((entry) => !isRegistered(entry));
  const questions = unproven.map(({ name }) => ({ registrable: name.registrable, server: null }));
  const asked = await askRegistries(questions, context, "bulk");
  return inDns.flatMap((entry) => {
    const lookup = isRegistered(entry) ? entry.lookup : asked[unproven.indexOf(entry)]?.lookup;
    const isPutOff = !lookup || (lookup.status === "indeterminate" && lookup.reason === "throttled");
    return isPutOff ? [] : { ...entry, lookup };
  });
}

/** Asking DNS about a name is wasted if its registry then has no room for it. */
function withRoom(names: Name[], { directory, settings, memory }: Context): Name[] {
  return names.filter(({ registrable }) => {
    const { servers } = routeOf({ registrable, server: null }, directory, settings.registryServers);
    return roomAtAny(memory.registries, servers, "bulk", Date.now()) > 0;
  });
}
