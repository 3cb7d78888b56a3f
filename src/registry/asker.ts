import { CONNECTIONS, type Outbound } from "../net/outbound.ts";
import { createSlots, type Slots } from "../net/slots.ts";
import type { Directory } from "./directory.ts";
import type { RegistryMemory } from "./memory.ts";
import { type Caller, noteAnswer, noteQuestion, pauseOf, roomAt } from "./pace.ts";
import { askRdap } from "./rdap/client.ts";
import type { Answer, Server } from "./server.ts";
import { askWhois } from "./whois/client.ts";

interface AskerContext {
  outbound: Outbound;
  directory: Directory;
  memory: RegistryMemory;
  caller: Caller;
  deadline: number;
}

/** An answer, with its place in the order of all questions sent and answers received. */
export type Heard = Answer & { sent: number; received: number };

/** Puts questions to servers within their pace. An answer is `null` when the question could not be put. */
export interface Asker {
  ask(server: Server, name: string): Promise<Heard | null>;
  /** A control may use the reserve and pass the deadline, since answers that are already in depend on it. */
  askControl(server: Server, name: string): Promise<Heard | null>;
  discover(tld: string): Promise<unknown>;
}

/** With several registries to ask, a slow one leaves two connections to the rest. */
const SHARED_CONNECTIONS = CONNECTIONS - 2;

export function createAsker(context: AskerContext, registries: number, reserve: () => number): Asker {
  const { outbound, directory, memory, caller, deadline } = context;
  const connections = createSlots(CONNECTIONS);
  const hosts = new Map<string, Slots>();
  const discoveries = new Map<string, Promise<unknown>>();
  const answers = new Map<string, Promise<Heard | null>>();
  let order = 0;

  function inTurn(server: Server, work: () => Promise<Heard | null>): Promise<Heard | null> {
    const width = server.protocol === "whois" ? 1 : registries > 1 ? SHARED_CONNECTIONS : CONNECTIONS;
    const slots = hosts.get(server.host) ?? createSlots(width);
    hosts.set(server.host, slots);
    return slots(() => connections(work));
  }

  async function put(server: Server, name: string): Promise<Heard | null> {
    if (outbound.remaining() === 0 || pauseOf(memory, server.host, Date.now())) return null;
    const sent = order++;
    noteQuestion(memory, server.host, caller, Date.now());
    const answer = await (server.protocol === "rdap"
      ? askRdap(outbound, server, name)
      : askWhois(outbound, server, name));
    if (answer.status === "indeterminate" && answer.reason === "budget") return null;
    noteAnswer(memory, server.host, answer, Date.now());
    return { ...answer, sent, received: order++ };
  }

  const hasRoom = (server: Server) =>
    Date.now() < deadline && outbound.remaining() > reserve() && roomAt(memory, server, caller, Date.now()) > 0;

  return {
    // Several watched hosts may share one registrable name.
    ask: (server, name) =>
      once(answers, `${JSON.stringify(server)} ${name}`, () =>
        inTurn(server, async () => (hasRoom(server) ? put(server, name) : null)),
      ),
    askControl: (server, name) => inTurn(server, () => put(server, name)),
    discover: (tld) => once(discoveries, tld, () => directory.discover(outbound, tld)),
  };
}

function once<Result>(results: Map<string, Result>, key: string, work: () => Result): Result {
  const result = results.get(key) ?? work();
  results.set(key, result);
  return result;
}
