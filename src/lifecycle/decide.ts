import { tldOf } from "../names/normalise.ts";
import { basePeriodOf, laneOf } from "./cadence.ts";
import type { Knowledge, Watched } from "./domain.ts";
import type { Change } from "./events.ts";
import { followRenewal, remind, type Step } from "./expiry.ts";
import { dropWindowOf, forecastOf } from "./forecast.ts";
import { type Answered, passGate } from "./gate.ts";
import type { ReminderPlan } from "./reminder-plan.ts";
import { stagesOf } from "./stages.ts";
import { type Indeterminate, isDropping, type Lookup, REASONS } from "./status.ts";
import { DAY, HOUR, iso, MINUTE } from "./time.ts";

export interface Circumstances {
  /** The run's minute, or `null` for a check that a user asked for. */
  run: number | null;
  reminders: ReminderPlan;
  /** Since when the whole registry has given no verdict, if it has not. */
  registryFailingSince: number | null;
}

/** By then a control has been asked, so it is the registry that fails and not just the names that were due. */
const LONG_OUTAGE = 30 * MINUTE;

/** What one look-up teaches us about a domain, and what the user should hear of it. */
export function decide(domain: Watched, lookup: Lookup, circumstances: Circumstances): Step {
  const now = lookup.checkedAt;
  const learnt =
    lookup.status === "indeterminate"
      ? noteFailure(domain, lookup, circumstances)
      : learn(domain, lookup, circumstances);
  const warned = warnOfDrop(learnt.knowledge, now);
  const reminded = remind({ ...domain, knowledge: warned.knowledge }, circumstances.reminders, now);
  return {
    knowledge: { ...reminded.knowledge, checkedAt: now },
    changes: [...learnt.changes, ...warned.changes, ...reminded.changes],
  };
}

function learn(domain: Watched, seen: Answered, { run }: Circumstances): Step {
  const passage = passGate(domain.knowledge, seen, run);
  const { knowledge, changes } = followRenewal(domain.knowledge, passage);
  // While another status awaits confirmation, this answer says nothing about the stored one.
  const isCurrent = knowledge.status === seen.status;
  const forecast = isCurrent ? forecastOf(knowledge, stagesOf(tldOf(domain.registrable))) : knowledge.forecast;
  const withForecast = (change: Change): Change =>
    change.event === "redemptionPeriod" || change.event === "pendingDelete"
      ? { event: change.event, details: { forecast: forecast && dropWindowOf(forecast) } }
      : change;
  return {
    knowledge: { ...knowledge, forecast, failure: null },
    changes: [...passage.changes.map(withForecast), ...changes],
  };
}

function noteFailure(domain: Watched, lookup: Lookup & Indeterminate, { registryFailingSince }: Circumstances): Step {
  const { reason, server, checkedAt: now } = lookup;
  const { knowledge } = domain;
  const since = knowledge.failure?.since ?? registryFailingSince ?? now;
  // Three missed checks, but never under an hour nor over six.
  const patience = Math.min(6 * HOUR, Math.max(HOUR, 3 * basePeriodOf(laneOf(domain, now)) * MINUTE));
  const wasBlind = knowledge.failure?.blind ?? false;
  // A registry that fails for every name is reported once, by the run, and not once for each name. It may come back
  // for some names before others, so a name's own clock starts when the outage ends.
  const outageAt = now - (registryFailingSince ?? now) >= LONG_OUTAGE ? now : knowledge.failure?.outageAt;
  const blind = wasBlind || (registryFailingSince === null && now - (outageAt ?? since) >= patience);
  const details = { subject: "name" as const, since: iso(since), server, reason: REASONS[reason] };
  return {
    knowledge: { ...knowledge, failure: { reason, server, since, outageAt, blind } },
    changes: blind && !wasBlind ? [{ event: "blind", details }] : [],
  };
}

/** When `dropSoon` is due, if it is still to be sent. */
export function dropSoonAt({ status, forecast, dropSoonSent }: Knowledge): number | null {
  return forecast && isDropping(status) && !dropSoonSent ? forecast.earliest - DAY : null;
}

function warnOfDrop(knowledge: Knowledge, now: number): Step {
  const { forecast, sighting, status } = knowledge;
  const dueAt = dropSoonAt(knowledge);
  const isMovingOn = sighting !== null && sighting.status !== status;
  if (!forecast || dueAt === null || dueAt > now || isMovingOn) return { knowledge, changes: [] };
  return {
    knowledge: { ...knowledge, dropSoonSent: true },
    changes: [{ event: "dropSoon", details: { forecast: dropWindowOf(forecast) } }],
  };
}
