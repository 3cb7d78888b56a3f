import { type Delegation, EMPTY_REGISTRATION, type Lookup, type Reason } from "../lifecycle/status.ts";
import { MINUTE } from "../lifecycle/time.ts";
import { tldOf } from "../names/normalise.ts";
import type { Outbound } from "../net/outbound.ts";
import { createAsker } from "./asker.ts";
import type { Directory } from "./directory.ts";
import type { RegistryMemory } from "./memory.ts";
import { noteOutage } from "./outages.ts";
import { type Caller, pauseOf } from "./pace.ts";
import { DNS_ONLY, type Question, routeOf } from "./route.ts";
import type { Answer, Server } from "./server.ts";
import { createWitness, type WitnessContext } from "./witness.ts";

export interface InquiryContext extends Pick<WitnessContext, "delegation"> {
  outbound: Outbound;
  directory: Directory;
  memory: RegistryMemory;
  /** Admins' servers by TLD. */
  overrides: Record<string, string>;
  caller: Caller;
  /** No look-up starts after this time. */
  deadline: number;
}

export type RawLookup = Lookup & { raw: string | null };

/** A look-up's result, or `null` if it was put off because its host, the budget or the clock had no room. */
export interface Observation {
  host: string;
  lookup: RawLookup | null;
}

interface Asked {
  server: Server;
  answer: Answer;
}

interface Conclusion {
  lookup: RawLookup | null;
  /** RDAP said "not found", and no control bore it out. */
  isWeak: boolean;
}

/** How long a registry must have failed before a control is asked whether it is the registry or only some names. */
const SUSPICION = 10 * MINUTE;

/** Asks the registries about some names. Each registry is asked side by side with the others, at its own pace. */
export async function inquire(questions: Question[], context: InquiryContext): Promise<Observation[]> {
  const { outbound, directory, memory, overrides, caller, delegation } = context;
  const route = (question: Question) => routeOf(question, directory, overrides);
  const byHost = Map.groupBy(questions, (question) => route(question).host);
  const asker = createAsker(context, byHost.size, () => witness.reserve());
  const witness = createWitness({ memory, delegation, ask: asker.askControl });
  const observations = new Map<Question, Observation>();

  /** RDAP, then WHOIS if RDAP gave no verdict. A request to slow down holds for the whole registry. */
  async function askInTurn(question: Question, from: number): Promise<Asked | null> {
    let failed: Asked | null = null;
    for (let turn = from; ; turn++) {
      if (turn === route(question).servers.length && route(question).undiscovered) {
        await asker.discover(tldOf(question.registrable));
      }
      const server = route(question).servers[turn];
      if (!server) return failed;
      const answer = await asker.ask(server, question.registrable);
      if (answer) witness.hear(server, question, answer);
      if (answer && answer.status !== "indeterminate") return { server, answer };
      if (answer) failed ??= { server, answer };
      const pause = pauseOf(memory, server.host, Date.now());
      if (pause === "throttled" || (!answer && !pause)) return failed;
    }
  }

  async function askDns(question: Question): Promise<RawLookup | null> {
    const { undiscovered, host } = route(question);
    if (outbound.remaining() === 0) return null;
    if (undiscovered) return failure("unreachable", "whois", host);
    const found = await delegation(question.registrable);
    return found === "unknown" && outbound.remaining() === 0 ? null : lookupFromDns(found);
  }

  async function conclude(question: Question, asked: Asked | null): Promise<Conclusion> {
    if (!asked) return { lookup: route(question).servers.length ? null : await askDns(question), isWeak: false };
    const { server, answer } = asked;
    const testimony = answer.status === "available" ? await witness.testify(server, question) : "believed";
    const isDoubted = testimony === "doubted";
    if (testimony === "noBudget" || (isDoubted && outbound.remaining() === 0)) return { lookup: null, isWeak: false };
    const lookup: RawLookup = isDoubted
      ? { ...failure("unwitnessed", server.protocol, server.host), raw: answer.raw }
      : { ...answer, source: server.protocol, server: server.host, checkedAt: Date.now() };
    const isUnproven = isDoubted || (testimony === "undelegated" && !question.knownFree);
    return { lookup, isWeak: isUnproven && server.protocol === "rdap" };
  }

  /** Every answer comes in before any "not found" is weighed, so that the names can witness for each other. */
  async function askRound(group: Question[], from: number): Promise<[Question, Conclusion][]> {
    const asked = await Promise.all(group.map((question) => askInTurn(question, from)));
    return Promise.all(
      group.map(async (question, index) => [question, await conclude(question, asked[index] ?? null)]),
    );
  }

  async function watchForOutage(host: string, group: Question[]): Promise<void> {
    const lookups = group.flatMap((question) => observations.get(question)?.lookup ?? []);
    const failures = lookups.filter((lookup) => lookup.status === "indeterminate");
    const [question, reason] = [group[0], failures.at(-1)?.reason];
    if (!question || lookups.length === 0 || lookups.some(({ source }) => source === "dns")) return;
    const [server] = route(question).servers;
    const isSuspect = Date.now() - (memory.outages[host]?.since ?? Infinity) >= SUSPICION;
    const isAnswering =
      failures.length < lookups.length
        ? pauseOf(memory, host, Date.now()) !== "throttled"
        : isSuspect && !!server && (await witness.isAnswering(server, question.registrable));
    if (reason && !isAnswering) noteOutage(memory, host, reason, Date.now());
    else delete memory.outages[host];
  }

  async function askRegistry([host, group]: [string, Question[]]): Promise<void> {
    const concluded = await askRound(group, 0);
    for (const [question, { lookup }] of concluded) observations.set(question, { host, lookup });
    // An RDAP server that has moved says "not found" about every name, for good. Its WHOIS server may still know them.
    const weak = concluded.flatMap(([question, { isWeak }]) => (isWeak ? question : []));
    for (const [question, { lookup }] of await askRound(weak, 1)) {
      if (lookup && lookup.status !== "indeterminate") observations.set(question, { host, lookup });
    }
    if (caller === "run") await watchForOutage(host, group);
  }

  await Promise.all([...byHost].map(askRegistry));
  if (caller === "run") await witness.prepare();
  return questions.flatMap((question) => observations.get(question) ?? []);
}

/** A delegation proves that a name is taken. The lack of one proves nothing. */
export function lookupFromDns(found: Delegation): RawLookup {
  if (found !== "delegated") return failure(found === "unknown" ? "unreachable" : "notDelegated", "dns", DNS_ONLY);
  const origin = { source: "dns", server: DNS_ONLY, checkedAt: Date.now(), raw: null } as const;
  return { status: "registered", registration: EMPTY_REGISTRATION, ...origin };
}

function failure(reason: Reason, source: Lookup["source"], server: string): RawLookup {
  return { status: "indeterminate", reason, source, server, checkedAt: Date.now(), raw: null };
}
