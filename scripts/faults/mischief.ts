import { setTimeout as sleep } from "node:timers/promises";
import type { Simulated } from "../local/simulated.ts";
import type { Random } from "../simulator/random.ts";

type Reply = () => Response | Promise<Response>;

/** Begins a fault, and gives what ends it. */
type Fault = (app: Simulated, random: Random) => () => void;

const HASTE = 20;

const status =
  (code: number, headers = {}) =>
  () =>
    new Response(null, { status: code, headers });
const page = (code: number) => () => new Response("<html><h1>Not Found</h1></html>", { status: code });
const endless = () => new Response(new Uint8Array(600_000).fill(32));
const lost = () => Promise.reject(new Error("Network connection lost."));
/** Longer than any deadline of the Worker's, once that has been hurried. */
const silent = () => sleep(20_000 / HASTE).then(lost);

const REFUSALS: Reply[] = [
  status(500),
  status(503),
  status(403),
  status(429),
  status(429, { "retry-after": "240" }),
  lost,
];
const OUTAGES: Reply[] = [...REFUSALS, page(200), endless];
const LIES: Reply[] = [status(404), status(404), page(404)];

/** One TLD's RDAP server goes wrong, from somewhere in the middle of a run. */
function registry(replies: Reply[]): Fault {
  return ({ internet: { registries } }, random) => {
    const [reply, tld] = [random.oneOf(replies), random.oneOf([".com", ".org"])];
    let sound = random.below(10);
    registries.rdapFault = ({ name }) => (name.endsWith(tld) && sound-- <= 0 ? reply() : undefined);
    return () => delete registries.rdapFault;
  };
}

function hurried(fault: Fault): Fault {
  return (app, random) => {
    const end = fault(app, random);
    app.faults.haste = HASTE;
    return () => {
      end();
      delete app.faults.haste;
    };
  };
}

function receiver(replies: Reply[]): Fault {
  return ({ internet: { receivers } }, random) => {
    const [reply, host] = [random.oneOf(replies), random.oneOf(["example.org", "slack.com", ""])];
    receivers.fault = (url) => (url.hostname.endsWith(host) ? reply() : undefined);
    return () => delete receivers.fault;
  };
}

const whois: Fault = ({ internet: { registries } }, random) => {
  const reply = random.oneOf([
    "",
    "No match for that name.",
    "Query rate limit exceeded.",
    "x".repeat(100_000),
    "Domain Na",
  ]);
  registries.whoisFault = () => reply;
  return () => delete registries.whoisFault;
};

const resolver: Fault = ({ internet: { dns } }, random) => {
  const reply = random.oneOf([...OUTAGES, () => Response.json({ Status: 2 }), () => Response.json({ Status: 3 })]);
  const spared = random.oneOf(["cloudflare", "google", "neither"]);
  dns.fault = (question) => (question.resolver === spared ? undefined : reply());
  return () => delete dns.fault;
};

const database: Fault = ({ faults }, random) => {
  const from = 1 + random.below(14);
  faults.queries = { from, to: from + random.oneOf([0, 1, 100]), afterCommit: random.chance(0.4) };
  return () => delete faults.queries;
};

const platform =
  (fault: "writeQuotaGone" | "kvDown"): Fault =>
  ({ faults }) => {
    faults[fault] = true;
    return () => delete faults[fault];
  };

/** Each with the part that it breaks, its chance of beginning in a run, and the most runs that it lasts. */
const FAULTS: Record<string, [part: string, chance: number, runs: number, Fault]> = {
  "registry outage": ["rdap", 0.03, 6, registry(OUTAGES)],
  "registry lie": ["rdap", 0.04, 6, registry(LIES)],
  "silent registry": ["rdap", 0.01, 2, hurried(registry([silent]))],
  "WHOIS outage or lie": ["whois", 0.04, 8, whois],
  "resolver failure": ["dns", 0.04, 8, resolver],
  "receiver failure": ["receiver", 0.03, 10, receiver([...REFUSALS, status(400), status(302)])],
  "silent receiver": ["receiver", 0.005, 1, hurried(receiver([silent]))],
  "D1 error": ["queries", 0.12, 1, database],
  "exhausted quota": ["quota", 0.008, 8, platform("writeQuotaGone")],
  "KV error": ["kv", 0.02, 10, platform("kvDown")],
};

export interface Mischief {
  /** Ends the faults whose time is up and begins others. Gives the names of those begun. */
  stir(): string[];
  calm(): void;
}

export function createMischief(app: Simulated, random: Random): Mischief {
  const active = new Map<string, { runs: number; end(): void }>();

  function endWhere(isOver: (fault: { runs: number }) => boolean): void {
    for (const [part, fault] of active) if (isOver(fault) && active.delete(part)) fault.end();
  }

  return {
    calm: () => endWhere(() => true),
    stir() {
      endWhere((fault) => --fault.runs === 0);
      return Object.entries(FAULTS).flatMap(([name, [part, chance, runs, begin]]) => {
        if (active.has(part) || !random.chance(chance)) return [];
        active.set(part, { runs: 1 + random.below(runs), end: begin(app, random) });
        return name;
      });
    },
  };
}
