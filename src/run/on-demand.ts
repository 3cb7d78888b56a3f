// Look-ups that a user asks for. They share the runs' pacing, and are counted apart from them.

import { createResolver, type Footprint } from "../health/dns/resolver.ts";
import type { Lookup } from "../lifecycle/status.ts";
import { MINUTE } from "../lifecycle/time.ts";
import type { Name } from "../names/normalise.ts";
import { FREE_SUBREQUESTS } from "../net/outbound.ts";
import { lookupFromDns, type Observation, type RawLookup } from "../registry/inquiry.ts";
import { pauseOf, roomAtAny } from "../registry/pace.ts";
import { type Question, routeOf } from "../registry/route.ts";
import type { Domain } from "../store/domain-row.ts";
import { commit } from "./commit.ts";
import type { Context } from "./context.ts";
import { askRegistries, checkHealth, questionOf } from "./observe.ts";

const CACHE_FOR = MINUTE;
const CACHED_LOOKUPS = 50;

/** Says why a look-up was put off. */
function unanswered({ host, lookup }: Observation, { memory, outbound }: Context): RawLookup {
  const reason = pauseOf(memory.registries, host, Date.now()) ?? (outbound.remaining() > 0 ? "throttled" : "budget");
  return lookup ?? { status: "indeterminate", reason, source: "rdap", server: host, checkedAt: Date.now(), raw: null };
}

async function askOne(question: Question, context: Context): Promise<Observation> {
  const [observation = { host: "", lookup: null }] = await askRegistries([question], context, "user");
  return observation;
}

export async function lookUp(question: Question, context: Context, fresh: boolean): Promise<RawLookup> {
  const { lookups, directory, settings } = context;
  const key = JSON.stringify([question.registrable, routeOf(question, directory, settings.registryServers).servers[0]]);
  const cached = lookups.get(key);
  if (cached && !fresh && Date.now() - cached.checkedAt < CACHE_FOR) return cached;

  const lookup = unanswered(await askOne(question, context), context);
  lookups.delete(key);
  if (lookup.status !== "indeterminate") lookups.set(key, lookup);
  for (const oldest of lookups.keys().take(Math.max(0, lookups.size - CACHED_LOOKUPS))) lookups.delete(oldest);
  return lookup;
}

/** Checks a watched name out of turn. It can be a first sighting, never the confirmation. */
export async function checkNow(domain: Domain, context: Context): Promise<Lookup | null> {
  const registry = domain.provider ? undefined : await askOne(questionOf(domain), context);
  const health = domain.healthBooking ? await checkHealth([domain], context) : [];
  await commit([...(registry?.lookup ? [{ domain, registry }] : []), ...health], { ...context, run: null });
  return registry ? unanswered(registry, context) : null;
}

export interface Found {
  name: Name;
  lookup: Lookup;
  footprint: Footprint | null;
}

/** Kept back for a fallback and for control names. */
const SLACK = 6;

/**
 * Finds out which names are taken, for as many as one request's budget and their registries' pace allow.
 * DNS goes first, since a delegation proves that a name is taken. Names that are not in the result are still to do.
 */
export async function search(
  names: Name[],
  options: { dnsOnly: boolean; mail: boolean },
  context: Context,
): Promise<Found[]> {
  const { outbound, settings, limits } = context;
  const resolver = createResolver(outbound, settings.resolvers);
  const costEach = 1 + (options.mail ? 3 : options.dnsOnly ? 0 : 1);
  const most = Math.floor(((limits.plan === "free" ? FREE_SUBREQUESTS : 500) - SLACK) / costEach);
  const chosen = (options.dnsOnly ? names : withRoom(names, context)).slice(0, most);

  const inDns = await Promise.all(
    chosen.map(async (name) => ({ name, lookup: lookupFromDns(await resolver.delegation(name.registrable)) })),
  );
  const unproven = options.dnsOnly ? [] : inDns.filter(({ lookup }) => lookup.status !== "registered");
  const asked = await askRegistries(
    unproven.map(({ name }) => ({ registrable: name.registrable, server: null })),
    context,
    "bulk",
  );

  const found = inDns.map(async (entry): Promise<Found[]> => {
    const lookup = unproven.includes(entry) ? asked[unproven.indexOf(entry)]?.lookup : entry.lookup;
    if (!lookup || (lookup.status === "indeterminate" && lookup.reason === "throttled")) return [];
    const footprint = options.mail && lookup.status === "registered" ? await resolver.footprint(entry.name.fqdn) : null;
    return [{ name: entry.name, lookup, footprint }];
  });
  return (await Promise.all(found)).flat();
}

/** Asking DNS about a name is wasted if its registry then has no room for it. */
function withRoom(names: Name[], { directory, settings, memory }: Context): Name[] {
  return names.filter(({ registrable }) => {
    const { servers } = routeOf({ registrable, server: null }, directory, settings.registryServers);
    return roomAtAny(memory.registries, servers, "bulk", Date.now()) > 0;
  });
}
