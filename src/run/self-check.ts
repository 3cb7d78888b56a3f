// Whatever has stopped working raises one alert, not one in each run.

import { raiseSystem } from "../alerts/raise.ts";
import { wants } from "../lifecycle/domain.ts";
import type { Change } from "../lifecycle/events.ts";
import { REASONS } from "../lifecycle/status.ts";
import { HOUR, iso, MINUTE } from "../lifecycle/time.ts";
import type { RegistryMemory } from "../registry/memory.ts";
import { blindnessAt, forgetOldOutages, noteOutage } from "../registry/outages.ts";
import { pauseOf } from "../registry/pace.ts";
import { DNS_ONLY } from "../registry/route.ts";
import type { Alert } from "../store/events.ts";
import type { Progress } from "../store/runner.ts";
import type { Seen } from "./observe.ts";
import type { Plan } from "./plan.ts";

/** Drop windows squeeze the budget for some hours of many days. Only a longer shortage is news. */
const SHORTAGE_PATIENCE = 6 * HOUR;

export interface SelfCheck {
  alerts: Alert[];
  shortage: Progress["shortage"];
  /** To be marked as reported once the alerts are stored. */
  blindHosts: string[];
}

export function checkSelf(
  last: Progress,
  plan: Plan,
  seen: Seen[],
  registries: RegistryMemory,
  now: number,
): SelfCheck {
  const raise = (change: Change) => raiseSystem(change, plan.channels, now);
  const alerts: Alert[] = [];

  if (last.finishedAt !== null && now - last.finishedAt >= HOUR) {
    const reason = `No run finished for ${Math.floor((now - last.finishedAt) / MINUTE)} minutes. Runs have resumed.`;
    alerts.push(
      raise({ event: "blind", details: { subject: "cron", since: iso(last.finishedAt), server: null, reason } }),
    );
  }

  forgetOldOutages(registries, now);
  followResolvers(seen, registries, now);
  followPauses(seen, registries, now);
  const blindHosts: string[] = [];
  for (const host of Object.keys(registries.outages)) {
    const outage = blindnessAt(registries, host, now);
    if (!outage || outage.reported) continue;
    const details = {
      subject: host === DNS_ONLY ? ("resolvers" as const) : ("registry" as const),
      since: iso(outage.since),
      server: host,
      reason: REASONS[outage.reason],
    };
    const { event, channels } = raise({ event: "blind", details });
    const affected = seen.filter(({ registry, domain }) => registry?.host === host && wants(domain.settings, "blind"));
    alerts.push({
      event,
      channels: [...new Set([...channels, ...affected.flatMap(({ domain }) => domain.settings.channels)])],
    });
    blindHosts.push(host);
  }

  const shortage = followShortage(last.shortage, plan.shortage, now);
  const isDue = plan.shortage && shortage && (plan.shedding !== "none" || now - shortage.since >= SHORTAGE_PATIENCE);
  if (!isDue || shortage.reported) return { alerts, shortage, blindHosts };
  alerts.push(raise({ event: "budgetShort", details: { reason: shortage.reason } }));
  return { alerts, shortage: { ...shortage, reported: true }, blindHosts };
}

function followResolvers(seen: Seen[], registries: RegistryMemory, now: number): void {
  const checks = seen.flatMap(({ health }) => health ?? []);
  if (checks.some(({ resolution }) => resolution)) delete registries.outages[DNS_ONLY];
  else if (checks.length) noteOutage(registries, DNS_ONLY, "unreachable", now);
}

/** A pause that a control or a user's look-up brought on fails no watched name, and blinds us all the same. */
function followPauses(seen: Seen[], registries: RegistryMemory, now: number): void {
  const observations = seen.flatMap(({ registry }) => registry ?? []);
  for (const [host, group] of Map.groupBy(observations, ({ host }) => host)) {
    const isShutOut = pauseOf(registries, host, now) === "throttled" && group.every(({ lookup }) => !lookup);
    if (isShutOut) noteOutage(registries, host, "throttled", now);
  }
}

function followShortage(known: Progress["shortage"], reason: string | null, now: number): Progress["shortage"] {
  if (reason) return { since: now, reported: false, ...known, lastAt: now, reason };
  // One that was reported and comes back the next day is the same shortage.
  return known && now - known.lastAt < (known.reported ? 25 * HOUR : 10 * MINUTE) ? known : null;
}
