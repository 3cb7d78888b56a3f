// Look-ups that a user asks for. They share the runs' pacing, and are counted apart from them.

import type { Lookup } from "../lifecycle/status.ts";
import { MINUTE } from "../lifecycle/time.ts";
import type { Observation, RawLookup } from "../registry/inquiry.ts";
import { pauseOf } from "../registry/pace.ts";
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
