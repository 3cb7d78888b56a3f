import { raiseFor } from "../alerts/raise.ts";
import { DORMANT_HEALTH, decideHealth, type HealthObservation } from "../health/check.ts";
import { decide as decideRegistry } from "../lifecycle/decide.ts";
import type { Change } from "../lifecycle/events.ts";
import { remind } from "../lifecycle/expiry.ts";
import { isQuick } from "../lifecycle/queues.ts";
import type { Lookup } from "../lifecycle/status.ts";
import { HOUR } from "../lifecycle/time.ts";
import { blindnessAt } from "../registry/outages.ts";
import type { Domain } from "../store/domain-row.ts";
import type { Write } from "../store/domain-writes.ts";
import { arrange, remindersOf } from "../watchlist/arrange.ts";
import type { Context } from "./context.ts";
import { healthSubjectOf, type Seen } from "./observe.ts";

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
  if (!registry) after.booking = before.booking;
  else if (!registry.lookup && mustQueue(before, now)) after.booking = queueFor(before, registry.host, now);

  const isSame = second.domain === before && after.booking?.queue === before.booking?.queue;
  const alerts = [...first.changes, ...second.changes].map((change) =>
    raiseFor(after, change, before.knowledge.status, now),
  );
  return isSame ? null : { before, after, alerts };
}

/** A name that cannot even be asked about, through an hour's outage, has failed: its reminders must not wait for ever. */
function standIn({ knowledge, lane }: Domain, host: string, { memory }: Deciding, now: number): Lookup | null {
  const outage = blindnessAt(memory.registries, host, now);
  if (!outage || (isQuick(lane) && knowledge.failure && now - (knowledge.checkedAt ?? 0) < HOUR)) return null;
  return {
    status: "indeterminate",
    reason: outage.reason,
    source: knowledge.source ?? "rdap",
    server: host,
    checkedAt: now,
  };
}

function mustQueue({ lane, booking }: Domain, now: number): boolean {
  return !isQuick(lane) || (booking !== null && booking.at <= now);
}

function queueFor({ booking, knowledge }: Domain, host: string, now: number): Domain["booking"] {
  const queue = `host:${host}` as const;
  return booking?.queue === queue ? booking : { queue, at: knowledge.sighting ? 0 : now };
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
