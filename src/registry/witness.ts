// A registry that has broken often says "not found" about every name. So that answer is believed only from a server
// that afterwards calls some other name registered.

import { type Delegation, holdsOf } from "../lifecycle/status.ts";
import { DAY, HOUR, MINUTE } from "../lifecycle/time.ts";
import { tldOf } from "../names/normalise.ts";
import type { Heard } from "./asker.ts";
import type { Controls, RegistryMemory } from "./memory.ts";
import type { Question } from "./route.ts";
import type { Server } from "./server.ts";

/** `undelegated`: no control could speak for the server, and DNS does not contradict it. */
export type Testimony = "believed" | "undelegated" | "doubted" | "noBudget";

export interface WitnessContext {
  memory: RegistryMemory;
  /** Asks about a control name. `null` means that there was no budget for it. */
  ask(server: Server, name: string): Promise<Heard | null>;
  delegation(name: string): Promise<Delegation>;
}

export interface Witness {
  /** Takes note of every answer, in the order in which they come. */
  hear(server: Server, question: Question, answer: Heard): void;
  /** The subrequests to keep back for the "not found" answers heard so far. */
  reserve(): number;
  /** Whether to believe that this name was not found. */
  testify(server: Server, question: Question): Promise<Testimony>;
  /** Whether a server that failed for some name still answers for a control that has worked before. */
  isAnswering(server: Server, name: string): Promise<boolean>;
  /** Tries `nic.<tld>` while its server is well, so that its silence means something later. */
  prepare(): Promise<void>;
}

const KEPT_CONTROLS = 2;

/** How long before `nic.<tld>` is tried again, after a failure and after a "not found". */
const NIC_RETRY = { unanswered: 5 * MINUTE, notTaken: DAY };

/** What has been heard from one server about one suffix. */
interface Hearing {
  server: Server;
  suffix: string;
  nic: string;
  controls: Controls;
  notFound: Set<string>;
  /** Those of `notFound` that no "registered" has followed, and when each was received. */
  unwitnessed: Map<string, number>;
  heardTaken: boolean;
  trial?: Promise<Testimony | "askDns">;
}

/** One control; or where none is sure to work, each control, and DNS for each name. */
function costOf({ controls, notFound, unwitnessed, trial }: Hearing): number {
  if (trial) return 0;
  if (!controls.servesSuffix) return notFound.size + Math.min(1, unwitnessed.size);
  if (unwitnessed.size === 0) return 0;
  return controls.nic ? 1 : 1 + 2 * controls.names.length + unwitnessed.size;
}

/** A server with no control of its own, such as a fallback, is held to those of the suffix's other servers. */
function controlsFor({ controls, suffix }: Hearing, memory: RegistryMemory): Pick<Controls, "nic" | "names"> {
  const hasAny = ({ nic, names }: Controls) => nic || names.length > 0;
  if (hasAny(controls)) return controls;
  const sibling = Object.entries(memory.controls).find(([key, other]) => key.endsWith(` ${suffix}`) && hasAny(other));
  return sibling?.[1] ?? controls;
}

function isNicDue({ nic, nicTriedAt = 0 }: Controls): boolean {
  return !nic && Date.now() - nicTriedAt >= (nic === null ? NIC_RETRY.unanswered : NIC_RETRY.notTaken);
}

export function createWitness({ memory, ask, delegation }: WitnessContext): Witness {
  const hearings = new Map<string, Hearing>();

  function hearingOf(server: Server, name: string): Hearing {
    const [tld, suffix] = [tldOf(name), name.slice(name.indexOf(".") + 1)];
    const key = `${server.protocol === "rdap" ? server.url : `${server.host}:${server.port}`} ${suffix}`;
    memory.controls[key] ??= { nic: null, names: [], servesSuffix: suffix === tld, provedAt: 0 };
    const fresh = { notFound: new Set<string>(), unwitnessed: new Map<string, number>(), heardTaken: false };
    const controls = memory.controls[key];
    const hearing = hearings.get(key) ?? { server, suffix, nic: `nic.${tld}`, controls, ...fresh };
    hearings.set(key, hearing);
    return hearing;
  }

  function hear(server: Server, { registrable: name, knownFree }: Question, answer: Heard): void {
    const hearing = hearingOf(server, name);
    const { controls } = hearing;
    if (answer.status === "available") {
      hearing.notFound.add(name);
      // Where "not found" changes nothing, one proof an hour is enough to notice a broken server.
      if (knownFree && Date.now() - controls.provedAt <= HOUR) return;
      hearing.unwitnessed.set(name, answer.received);
      // A control that was asked before this answer says nothing about it.
      delete hearing.trial;
    }
    if (!("registration" in answer)) return;
    // An answer that was already on its way may date from before the server broke.
    for (const [other, received] of hearing.unwitnessed) if (received < answer.sent) hearing.unwitnessed.delete(other);
    hearing.heardTaken = true;
    controls.provedAt = Date.now();
    if (name === hearing.nic) {
      controls.nic = true;
      return;
    }
    controls.servesSuffix = true;
    const others = controls.names.filter((control) => control !== name);
    const isSteady = answer.status === "registered" && holdsOf(answer.registration).length === 0;
    if (!isSteady) controls.names = others;
    else if (others.length < KEPT_CONTROLS) controls.names = [...others, name];
  }

  async function askControl(hearing: Hearing, name: string): Promise<Heard | null> {
    const answer = await ask(hearing.server, name);
    if (answer && "registration" in answer) hear(hearing.server, { registrable: name, server: null }, answer);
    return answer;
  }

  async function tryControls(hearing: Hearing): Promise<Testimony | "askDns"> {
    const { nic, notFound } = hearing;
    const controls = controlsFor(hearing, memory);
    let isSilent = false;
    for (const name of controls.nic ? [nic, ...controls.names] : [...controls.names, nic]) {
      if (notFound.has(name)) continue;
      const answer = await askControl(hearing, name);
      if (!answer) return "noBudget";
      if ("registration" in answer) return "believed";
      isSilent ||= name !== nic && answer.status === "indeterminate";
    }
    hearing.controls.provedAt = 0;
    if (controls.nic || isSilent) return "doubted";
    // The remembered names may have dropped too. If they have not, they are still in DNS.
    const delegations = await Promise.all(controls.names.map(delegation));
    return delegations.every((found) => found === "undelegated") ? "askDns" : "doubted";
  }

  async function testify(server: Server, { registrable: name }: Question): Promise<Testimony> {
    const hearing = hearingOf(server, name);
    if (hearing.unwitnessed.has(name)) hearing.trial ??= tryControls(hearing);
    const result = hearing.unwitnessed.has(name) ? await hearing.trial : "believed";
    if (result === "noBudget" || result === "doubted") return result;
    const needsDns = result === "askDns" || !hearing.controls.servesSuffix;
    if (needsDns && (await delegation(name)) !== "undelegated") return "doubted";
    hearing.controls.names = hearing.controls.names.filter((control) => control !== name);
    return result === "askDns" ? "undelegated" : "believed";
  }

  return {
    hear,
    testify,
    reserve() {
      return [...hearings.values()].reduce((total, hearing) => total + costOf(hearing), 0);
    },
    async isAnswering(server, name) {
      const hearing = hearingOf(server, name);
      const control = hearing.controls.nic ? hearing.nic : hearing.controls.names[0];
      if (control) await askControl(hearing, control);
      return hearing.heardTaken;
    },
    async prepare() {
      const hearing = [...hearings.values()].find(({ controls, heardTaken }) => heardTaken && isNicDue(controls));
      const answer = hearing && (await askControl(hearing, hearing.nic));
      if (!hearing || !answer) return;
      hearing.controls.nicTriedAt = Date.now();
      if (answer.status !== "indeterminate" || answer.reason === "unreadable") hearing.controls.nic ??= false;
    },
  };
}
