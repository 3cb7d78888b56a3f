import { MINUTE } from "../lifecycle/time.ts";
import type { HealthObservation, Part } from "./observation.ts";

/** How many runs in a row come back for one sighting. After that it waits for the name's cadence. */
const HURRIED_RUNS = 3;
/** How long a resolver must keep to its answer to confirm it alone, when no other can be reached. */
const LONE_RESOLVER_WAIT = 30 * MINUTE;

export interface Sighting {
  part: Part;
  value: string;
  at: number;
  /** `null` for a user's check. */
  run: number | null;
  resolver: string | null;
  /** The runs since that have settled nothing. */
  waited: number;
  /** Whether it replaced a sighting of another new value. */
  contested: boolean;
}

export type Sightings = Record<string, Sighting>;

export interface Gate {
  /**
   * Shows the gate what was seen of one aspect: a text that names the change, or `null` for no change.
   * Gives the time of the first sighting once the change is confirmed. What is unknown is not shown at all.
   */
  pass(aspect: string, part: Part, change: string | null): number | null;
  /** What is still waiting, and whether the next run should come back for it. */
  close(): { sightings: Sightings; confirmNext: boolean };
}

/**
 * The two-run gate for one check. While it is `held`, for maintenance, changes are sighted and none is
 * confirmed, so whatever outlasts the window alerts after it.
 */
export function openGate(before: Sightings, seen: HealthObservation, run: number | null, held: boolean): Gate {
  const isAnotherRun = (sighting: Sighting) => !held && run !== null && run !== sighting.run;
  const sightings = new Map(
    Object.entries(before).map(([aspect, sighting]) => {
      const waited = Math.min(HURRIED_RUNS, sighting.waited + Number(isAnotherRun(sighting)));
      return [aspect, { ...sighting, waited }];
    }),
  );

  return {
    pass(aspect, part, change) {
      const earlier = sightings.get(aspect);
      const resolver = seen.resolvers[part] ?? null;
      if (change === null) {
        sightings.delete(aspect);
        return null;
      }
      if (earlier && isAnotherRun(earlier)) {
        const isWitnessed = !resolver || resolver !== earlier.resolver || seen.at - earlier.at >= LONE_RESOLVER_WAIT;
        // Resolvers may never agree on the new value. Three answers in a row that are not the old one settle it.
        if (isWitnessed && (earlier.value === change || earlier.contested)) {
          sightings.delete(aspect);
          return earlier.at;
        }
      }
      if (earlier?.value !== change) {
        const [at, waited] = [earlier?.at ?? seen.at, earlier?.waited ?? 0];
        sightings.set(aspect, { part, value: change, at, run, resolver, waited, contested: earlier !== undefined });
      }
      return null;
    },
    close: () => ({
      sightings: Object.fromEntries(sightings),
      confirmNext: !held && [...sightings.values()].some(isHurried),
    }),
  };
}

export function isHurried({ waited }: Sighting): boolean {
  return waited < HURRIED_RUNS;
}

/** The resolver behind the latest sighting, which the next check should ask last. */
export function resolverToAvoid(sightings: Sightings): string | null {
  const byDns = Object.values(sightings).filter(({ resolver }) => resolver !== null);
  return byDns.sort((a, b) => b.at - a.at)[0]?.resolver ?? null;
}
