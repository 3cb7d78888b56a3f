// On the paid plan, a run's look-ups are divided between several objects, each with its own six connections.
// All of one registry's names go to the same one, so each host is still paced in one place.

import { createOutbound } from "../net/outbound.ts";
import type { Directory } from "../registry/directory.ts";
import type { Observation } from "../registry/inquiry.ts";
import { mergeMemory, type RegistryMemory } from "../registry/memory.ts";
import { type Question, routeOf } from "../registry/route.ts";
import type { Settings } from "../store/settings.ts";
import type { Context } from "./context.ts";
import { logContained } from "./log.ts";
import { askRegistries } from "./observe.ts";

export interface Assignment {
  questions: Question[];
  registries: RegistryMemory;
  settings: Pick<Settings, "resolvers" | "registryServers">;
  subrequests: number;
  startedAt: number;
}

export interface ShardReport {
  observations: Observation[];
  registries: RegistryMemory;
  spent: number;
}

export async function workShard(assignment: Assignment, directory: Directory): Promise<ShardReport> {
  const { questions, registries, settings, subrequests, startedAt } = assignment;
  const outbound = createOutbound(subrequests);
  await directory.load();
  const seen = await askRegistries(
    questions,
    { outbound, directory, settings, startedAt, memory: { registries } },
    "run",
  );
  const observations = seen.map(({ host, lookup }) => ({ host, lookup: lookup && { ...lookup, raw: null } }));
  return { observations, registries, spent: outbound.spent() };
}

/** The observations in the order of the questions, and the subrequests that other objects spent on them. */
export async function askThroughShards(
  questions: Question[],
  context: Context,
): Promise<Omit<ShardReport, "registries">> {
  const { env, limits, memory, directory, startedAt } = context;
  if (limits.runners === 1) return { observations: await askRegistries(questions, context, "run"), spent: 0 };

  const { resolvers, registryServers } = context.settings;
  const hostOf = (question: Question) => routeOf(question, directory, registryServers).host;
  const shards: Question[][] = Array.from({ length: limits.runners }, () => []);
  for (const group of [...Map.groupBy(questions, hostOf).values()].sort((a, b) => b.length - a.length)) {
    shards.reduce((least, shard) => (shard.length < least.length ? shard : least)).push(...group);
  }

  const registries = structuredClone(memory.registries);
  const common = { registries, startedAt, settings: { resolvers, registryServers }, subrequests: limits.subrequests };
  const answers = new Map<Question, Observation | undefined>();
  let spent = 0;
  async function assign(shard: Question[], index: number): Promise<void> {
    const report = await env.RUNNER.getByName(`shard-${index}`).observe({ ...common, questions: shard });
    mergeMemory(memory.registries, registries, report.registries);
    for (const [position, question] of shard.entries()) answers.set(question, report.observations[position]);
    spent += report.spent;
  }
  // The names of a shard that fails are put off; the others' answers still count.
  const failed = (error: unknown) => logContained("shard", error);
  await Promise.all(shards.map((shard, index) => shard.length && assign(shard, index).catch(failed)));
  const observations = questions.map((question) => answers.get(question) ?? { host: hostOf(question), lookup: null });
  return { observations, spent };
}
