import { HEALTH_COST, type HealthObservation, type HealthSubject, observeHealth } from "../health/check.ts";
import { createResolver } from "../health/dns/resolver.ts";
import type { MaintenanceWindow } from "../lifecycle/domain.ts";
import { CONNECTIONS, type Outbound } from "../net/outbound.ts";
import { createSlots } from "../net/slots.ts";
import { inquire, type Observation } from "../registry/inquiry.ts";
import type { Caller } from "../registry/pace.ts";
import type { Question } from "../registry/route.ts";
import type { Domain } from "../store/domain-row.ts";
import type { Settings } from "../store/settings.ts";
import { OBSERVING_MS } from "../watchlist/limits.ts";
import type { Context } from "./context.ts";
import { logContained } from "./log.ts";

/** What was seen of one domain. */
export interface Seen {
  domain: Domain;
  registry?: Observation;
  health?: HealthObservation;
}

export function questionOf({ registrable, settings, knowledge }: Domain): Question {
  return { registrable, server: settings.server, knownFree: knowledge.status === "available" && !knowledge.sighting };
}

type Asking = Pick<Context, "outbound" | "directory" | "startedAt"> & {
  settings: Pick<Settings, "resolvers" | "registryServers">;
  memory: Pick<Context["memory"], "registries">;
};

export function askRegistries(questions: Question[], context: Asking, caller: Caller): Promise<Observation[]> {
  const { outbound, directory, memory, settings, startedAt } = context;
  const resolver = createResolver(outbound, settings.resolvers);
  return inquire(questions, {
    outbound,
    directory,
    caller,
    memory: memory.registries,
    overrides: settings.registryServers,
    delegation: (name) => resolver.delegation(name),
    deadline: startedAt + OBSERVING_MS,
  });
}

export function healthSubjectOf({ fqdn, registrable, settings }: Domain, all: Settings, now: number): HealthSubject {
  const { purpose, alertOnAddressChange, mutedFindings, maintenance, tags } = settings;
  const byTag = Object.entries(all.tagMaintenance).flatMap(([tag, window]) => (tags.includes(tag) ? window : []));
  const isOpen = (window: MaintenanceWindow | null) =>
    !!window && Date.parse(window.from) <= now && now < Date.parse(window.until);
  return {
    fqdn,
    registrable,
    purpose,
    alertOnAddressChange,
    mutedFindings,
    inMaintenance: [maintenance, ...byTag].some(isOpen),
  };
}

/** Checks the health of as many of the domains as the budget covers, in their order. */
export async function checkHealth(domains: Domain[], context: Context): Promise<Seen[]> {
  const { outbound, settings, memory, startedAt } = context;
  const costOf = (domain: Domain) => HEALTH_COST[domain.settings.purpose];
  let left = outbound.remaining();
  const firstUnpaid = domains.findIndex((domain) => {
    left -= costOf(domain);
    return left < 0;
  });
  const chosen = firstUnpaid < 0 ? domains : domains.slice(0, firstUnpaid);
  // What is over goes to the first, which can then see all its parts at once.
  const over = outbound.remaining() - chosen.reduce((total, domain) => total + costOf(domain), 0);
  const slots = createSlots(CONNECTIONS);

  async function check(domain: Domain, share: Outbound): Promise<Seen[]> {
    if (Date.now() > startedAt + OBSERVING_MS) return [];
    const subject = healthSubjectOf(domain, settings, startedAt);
    try {
      const health = await observeHealth(subject, domain.health, { outbound: share, settings, logs: memory.logs });
      return [{ domain, health }];
    } catch (error) {
      logContained(domain.fqdn, error);
      const errors = { resolution: "The check failed inside Dropwatch. The Worker's log has the cause." };
      return [{ domain, health: { at: Date.now(), records: {}, resolvers: {}, tried: [], errors } }];
    }
  }

  const checks = chosen.map((domain, index) =>
    slots(() => check(domain, outbound.share(costOf(domain) + (index ? 0 : over)))),
  );
  return (await Promise.all(checks)).flat();
}
