import { HOUR } from "../lifecycle/time.ts";
import type { Statement } from "../store/db.ts";
import type { Domain } from "../store/domain-row.ts";
import { changeDomains, type Write } from "../store/domain-writes.ts";
import type { Context } from "./context.ts";
import { type Deciding, decide } from "./decide.ts";
import { logContained } from "./log.ts";
import type { Seen } from "./observe.ts";

/** Writes each domain's new state, its events and their deliveries in one batch, together with `alongside`. */
export function commit(seen: Seen[], context: Context & Deciding, alongside: Statement[] = []): Promise<Write[]> {
  const byName = new Map<string, Seen>();
  for (const part of seen) byName.set(part.domain.fqdn, { ...byName.get(part.domain.fqdn), ...part });
  const domains = [...byName.values()].map(({ domain }) => domain);
  const now = Date.now();
  function change(domain: Domain): Write | null {
    try {
      return decide(domain, byName.get(domain.fqdn) ?? { domain }, context, now);
    } catch (error) {
      logContained(domain.fqdn, error);
      return { before: domain, after: setAside(domain, now) };
    }
  }
  return changeDomains(context.db, domains, change, alongside);
}

/** Health is what a name's holder controls, so it is the likely cause. The registry is asked again without it. */
function setAside(domain: Domain, now: number): Domain {
  return {
    ...domain,
    health: null,
    booking: domain.lane === "idle" ? null : { queue: domain.knowledge.sighting ? "confirm" : "catchUp", at: now },
    healthBooking: domain.healthBooking && { queue: "spare", at: now + HOUR },
  };
}
