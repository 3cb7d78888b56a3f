import type { Reason } from "../lifecycle/status.ts";
import { DAY, HOUR } from "../lifecycle/time.ts";
import type { Outage, RegistryMemory } from "./memory.ts";
import { pauseOf } from "./pace.ts";

/** Longer than any wait between retries, so a gap like this means that nobody asks the host any more. */
const FORGOTTEN_AFTER = DAY + 7 * HOUR;

export function noteOutage({ outages }: RegistryMemory, host: string, reason: Reason, now: number): void {
  const { since = now, reported = false } = outages[host] ?? {};
  outages[host] = { since, lastAt: now, reason, reported };
}

/** The outage at a host, once it has lasted the hour that makes us blind. */
export function blindnessAt(memory: RegistryMemory, host: string, now: number): Outage | null {
  const outage = memory.outages[host];
  if (!outage) return null;
  const knownUntil = pauseOf(memory, host, now) ? now : outage.lastAt;
  return knownUntil - outage.since >= HOUR ? outage : null;
}

export function markReported({ outages }: RegistryMemory, hosts: string[]): void {
  for (const outage of hosts.flatMap((host) => outages[host] ?? [])) outage.reported = true;
}

export function forgetOldOutages({ outages }: RegistryMemory, now: number): void {
  for (const [host, { lastAt }] of Object.entries(outages)) {
    if (now - lastAt > FORGOTTEN_AFTER) delete outages[host];
  }
}
