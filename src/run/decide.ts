import { isDeepStrictEqual } from "node:util";
import { raiseFor } from "../alerts/raise.ts";
import { DORMANT_HEALTH, decideHealth, type HealthObservation } from "../health/check.ts";
import { decide as decideRegistry } from "../lifecycle/decide.ts";
import type { Change } from "../lifecycle/events.ts";
import { remind } from "../lifecycle/expiry.ts";
import type { Lookup } from "../lifecycle/status.ts";
import type { Domain } from "../store/domain-row.ts";
import type { Write } from "../store/domain-writes.ts";
import { arrange, remindersOf } from "../watchlist/arrange.ts";
import type { Context } from "./context.ts";
import { healthSubjectOf, type Seen } from "./observe.ts";
import { bookingToWait, standIn } from "./postponed.ts";

/** `run` is `null` for a check that a user asked for, which can sight a change but not confirm it. */
export type Deciding = Pick<Context, "settings" | "memory"> & { run: number | null };

interface Step {
  domain: Domain;
  changes: Change[];
}

/** What to write for a domain, given what was seen. `before` may be newer than the domain that was observed. */
export function decide(
  before: Domain,
  { domain: observed, registry, health }: Seen,
  context: Deciding,
  now: number,
): Write | null {
  const wasPaused = before.settings.paused && !observed.settings.paused;
  if (wasPaused || before.addedAt !== observed.addedAt) return null;
  const lookup = registry && (registry.lookup ?? standIn(before, registry.host, context, now));
  const isStale = !!lookup && (before.knowledge.answeredAt ?? 0) > lookup.checkedAt;

  const first = lookup && !isStale ? learn(before, lookup, registry.host, context) : { domain: before, changes: [] };
  const second = health ? learnHealth(first.domain, health, context, now) : { domain: first.domain, changes: [] };
  const after = arrange(second.domain, context.settings, now);
  if (!registry?.lookup) {
    const unchecked = { ...after, booking: before.booking };
    after.booking = registry ? bookingToWait(unchecked, registry.host, context, now) : before.booking;
  }

  const isSame = second.domain === before && isDeepStrictEqual(after.booking, before.booking);
  const alerts = [...first.changes, ...second.changes].map((change) =>
    raiseFor(after, change, before.knowledge.status, now),
  );
  return isSame ? null : { before, after, alerts };
}

function learn(domain: Domain, lookup: Lookup, host: string, { run, settings, memory }: Deciding): Step {
  const registryFailingSince = memory.registries.outages[host]?.since ?? null;
  const { knowledge, changes } = decideRegistry(domain, lookup, {
    run,
    reminders: remindersOf(domain, settings),
    registryFailingSince,
  });
  const isNewHolder = changes.some(({ event }) => event === "registered" || event === "reregistered");
  // A new holder starts from nothing, so that a name registered with a site already counts as activated.
  const fresh = isNewHolder && domain.settings.purpose === "watch" ? DORMANT_HEALTH : domain.health;
  const health = knowledge.status === "available" ? null : fresh;
  return { domain: { ...domain, knowledge, health }, changes };
}

function learnHealth(domain: Domain, observation: HealthObservation, { run, settings }: Deciding, now: number): Step {
  const { state, changes, confirmNext } = decideHealth(
    healthSubjectOf(domain, settings, now),
    domain.health,
    observation,
    run,
  );
  // No registry is asked about a provider's name, so reminders of a date entered by hand come from here.
  const { knowledge, changes: reminders } = domain.provider
    ? remind(domain, remindersOf(domain, settings), now)
    : { knowledge: domain.knowledge, changes: [] };
  return {
    domain: { ...domain, knowledge, health: state, healthBooking: confirmNext ? { queue: "confirm", at: now } : null },
    changes: [...changes, ...reminders],
  };
}
