import { isQuick } from "../lifecycle/queues.ts";
import { passAll, passTo, ringSizeOf } from "../lifecycle/ring.ts";
import type { Domain } from "../store/domain-row.ts";
import type { Progress } from "../store/runner.ts";
import type { Line } from "./lines.ts";
import type { Purse } from "./purse.ts";

/** A domain that was due at a registry with no room for it. */
export interface Postponed {
  domain: Domain;
  host: string;
}

export interface Picking {
  /** The registry of a domain, and how many look-ups it has room for in this run. */
  registryOf(domain: Domain): { host: string; room: number };
  purse: Pick<Purse, "hasRoom" | "spend">;
  /** Whether a domain was checked so lately that its lane can pass it by. */
  isFresh(domain: Domain): boolean;
  /** Putting a domain in its host's queue costs writes, so a run does only so many. */
  maxQueued: number;
  starved: Progress["starved"];
}

export interface Picks extends Pick<Progress, "cursors" | "starved" | "catchingUp"> {
  lookups: Domain[];
  postponed: Postponed[];
}

/** After this many runs with nothing, a line gets a few look-ups ahead of all but the first confirmations. */
export const PATIENCE = 2;
const SERVED_AHEAD = { each: 3, all: 9, confirmations: 30 };

const byLongestUnchecked = (a: Domain, b: Domain) => (a.knowledge.checkedAt ?? 0) - (b.knowledge.checkedAt ?? 0);

/** Goes through the lines in order until the budget is spent. What is not reached stays due. */
export function pick(lines: Line[], picking: Picking): Picks {
  const picks: Picks = { lookups: [], postponed: [], cursors: {}, starved: {}, catchingUp: false };
  const handled = new Set<string>();
  const asked = new Map<string, number>();
  const reached = new Map<Line, number>();
  let queued = 0;

  /** Gives false when the domain has to stay where it is. */
  function handle(domain: Domain, line: Line): boolean {
    const inLane = "lane" in line.query;
    if (handled.has(domain.fqdn) || (inLane && picking.isFresh(domain))) return true;
    if (!picking.purse.hasRoom()) return false;
    const { host, room } = picking.registryOf(domain);
    const count = asked.get(host) ?? 0;
    if (count < room) {
      picking.purse.spend(domain);
      asked.set(host, count + 1);
      picks.lookups.push(domain);
    } else {
      const queue = `host:${host}`;
      const costsWrites = domain.booking?.queue !== queue && (!inLane || !isQuick(domain.lane));
      if (line.name === queue || (costsWrites && queued++ >= picking.maxQueued)) return false;
      picks.postponed.push({ domain, host });
    }
    handled.add(domain.fqdn);
    return true;
  }

  function serve(line: Line, most: number): void {
    const from = picks.lookups.length;
    let index = reached.get(line) ?? 0;
    for (const domain of line.due.slice(index)) {
      if (picks.lookups.length >= from + most || !handle(domain, line)) break;
      index++;
    }
    // A run that is cut short leaves out its last look-ups, which must not be the same ones in every lap.
    if ("lane" in line.query) picks.lookups.push(...picks.lookups.splice(from).sort(byLongestUnchecked));
    reached.set(line, index);
  }

  /** A quick lane is not queued for a host that is short of room, so the names that have waited longest get it. */
  function ration({ due, query }: Line): void {
    if (!("lane" in query) || !isQuick(query.lane)) return;
    const waiting = due.filter(({ fqdn }) => !handled.has(fqdn));
    for (const [host, domains] of Map.groupBy(waiting, (domain) => picking.registryOf(domain).host)) {
      const room = domains[0] ? picking.registryOf(domains[0]).room - (asked.get(host) ?? 0) : 0;
      for (const domain of domains.sort(byLongestUnchecked).slice(room)) {
        handled.add(domain.fqdn);
        picks.postponed.push({ domain, host });
      }
    }
  }

  const waitOf = ({ name }: Line) => picking.starved[name] ?? 0;
  const starving = lines.filter((line) => waitOf(line) >= PATIENCE).sort((a, b) => waitOf(b) - waitOf(a));
  for (const line of lines.filter(({ name }) => name === "confirm")) serve(line, SERVED_AHEAD.confirmations);
  const until = picks.lookups.length + SERVED_AHEAD.all;
  for (const line of starving) serve(line, Math.min(SERVED_AHEAD.each, until - picks.lookups.length));
  for (const line of lines) {
    ration(line);
    serve(line, Infinity);
  }

  for (const line of lines) {
    const { due, query, name } = line;
    const count = reached.get(line) ?? 0;
    const isDone = count === due.length && count < query.limit;
    if (count === 0 && !isDone) picks.starved[name] = waitOf(line) + 1;
    if (name === "catchUp") picks.catchingUp = !isDone;
    if (!("lane" in query)) continue;
    const [size, last] = [ringSizeOf(query.lane), due[count - 1]];
    picks.cursors[query.lane] = isDone
      ? passAll(query.cursor, size)
      : last
        ? passTo(query.cursor, size, last)
        : query.cursor;
  }
  return picks;
}
