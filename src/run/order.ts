import { basePeriodOf } from "../lifecycle/cadence.ts";
import { MINUTE } from "../lifecycle/time.ts";
import type { Domain } from "../store/domain-row.ts";

/** The share of a registry's look-ups that may go ahead of more urgent ones. */
const AHEAD = 0.1;

/**
 * The order in which to ask. A slow registry, or fallbacks that use up the budget, cut a run short, and would leave
 * out the least urgent names every time. So at each registry the most overdue go straight after the confirmations.
 */
export function inOrderOfAsking(picked: Domain[], hostOf: (domain: Domain) => string, now: number): Domain[] {
  const confirmations = picked.filter(({ knowledge }) => knowledge.sighting);
  const overdue = [...Map.groupBy(picked, hostOf).values()].flatMap((domains) =>
    domains
      .filter((domain) => !domain.knowledge.sighting && dueSince(domain) < now - MINUTE)
      .sort((a, b) => dueSince(a) - dueSince(b))
      .slice(0, Math.ceil(domains.length * AHEAD)),
  );
  return [...new Set([...confirmations, ...overdue, ...picked])];
}

function dueSince({ addedAt, knowledge, lane, booking }: Domain): number {
  const byCadence = knowledge.checkedAt === null ? addedAt : knowledge.checkedAt + basePeriodOf(lane) * MINUTE;
  return Math.min(byCadence, booking?.at ?? Infinity);
}
