// What the run and the API use of health: `observeHealth` looks, and `decideHealth` says what it means.
import type { FindingDetails } from "../lifecycle/events.ts";
import { bySeverity, describeOutage, listFindings } from "./findings.ts";
import type { HealthState } from "./state.ts";

export { decideHealth } from "./decide.ts";
export { FINDING_CODES } from "./findings.ts";
export type { HealthObservation } from "./observation.ts";
export { HEALTH_COST, observeHealth } from "./observe.ts";
export { DORMANT_HEALTH, type HealthState } from "./state.ts";
export type { HealthContext, HealthSubject } from "./subject.ts";
export { createLogLimits, type LogLimits } from "./tls/log-limits.ts";

export type OpenFinding = FindingDetails & { since: number; muted: boolean };

/** The worst first. An outage is among them. */
export function openFindings(state: HealthState | null, mutedFindings: string[]): OpenFinding[] {
  const down = state?.availability?.down;
  const outage = down ? [{ ...describeOutage(down.reason), since: down.since }] : [];
  return [...outage, ...listFindings(state?.findings ?? {})]
    .map((finding) => ({ ...finding, muted: mutedFindings.includes(finding.code) }))
    .sort(bySeverity);
}
