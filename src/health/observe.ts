import type { Purpose } from "../lifecycle/status.ts";
import { isPublicAddress } from "./dns/addresses.ts";
import { createResolver, resolverName } from "./dns/resolver.ts";
import { resolverToAvoid } from "./gate.ts";
import type { HealthObservation } from "./observation.ts";
import { type Probe, probeRecords, startProbe } from "./probe.ts";
import { explainServfail, probeResolution, probeSite } from "./reach.ts";
import { probeSlowParts } from "./slow-parts.ts";
import type { HealthState } from "./state.ts";
import type { HealthContext, HealthSubject } from "./subject.ts";

/**
 * The subrequests to reserve for one check. An `own` name spends six on A, AAAA, NS, MX, SPF and HTTPS, and the rest
 * on the slow parts. A check that is given more gets through more of them.
 */
export const HEALTH_COST: Record<Purpose, number> = { own: 9, watch: 3 };

export async function observeHealth(
  subject: HealthSubject,
  known: HealthState | null,
  context: HealthContext,
): Promise<HealthObservation> {
  const { resolvers } = context.settings;
  const avoided = resolverToAvoid(known?.sightings ?? {});
  const rank = (resolver: string) => Number(resolverName(resolver) === avoided);
  const order = resolvers.toSorted((a, b) => rank(a) - rank(b));
  const probe = startProbe(subject, context, createResolver(context.outbound, order));
  await (subject.purpose === "own" ? probeOwn(probe, known) : probeWatched(probe));
  return new Set(resolvers.map(resolverName)).size > 1 ? probe.seen : { ...probe.seen, resolvers: {} };
}

export async function probeOwn(probe: Probe, known: HealthState | null): Promise<void> {
  await probeResolution(probe);
  if (probe.seen.resolution === "servfail") return explainServfail(probe);
  // A name that is out of DNS is one outage, and not also the removal of every record set.
  if (probe.seen.resolution !== "resolves") return;
  await Promise.all([
    probeRecords(probe, "AAAA").then(() => probeSite(probe)),
    probeRecords(probe, "NS"),
    probeRecords(probe, "MX"),
    probeRecords(probe, "SPF"),
  ]);
  await probeSlowParts(probe, known);
}

/** Only resolvers are asked: whoever holds a watched name never sees a visit. */
async function probeWatched(probe: Probe): Promise<void> {
  const { seen } = probe;
  await probeResolution(probe);
  if (seen.resolution === "resolves") {
    await probeRecords(probe, "MX");
    await probeRecords(probe, seen.records.A?.some(isPublicAddress) ? "NS" : "AAAA");
  } else if (seen.resolution === "nxdomain" || seen.resolution === "danglingAlias") {
    for (const kind of ["A", "AAAA", "MX"] as const) {
      seen.records[kind] = [];
      seen.resolvers[kind] = seen.resolvers.resolution;
    }
  }
}
