import type { Statement } from "../store/db.ts";
import { changeDomains, type Write } from "../store/domain-writes.ts";
import type { Context } from "./context.ts";
import { type Deciding, decide } from "./decide.ts";
import type { Seen } from "./observe.ts";

/** Writes each domain's new state, its events and their deliveries in one batch, together with `alongside`. */
export function commit(seen: Seen[], context: Context & Deciding, alongside: Statement[] = []): Promise<Write[]> {
  const byName = new Map<string, Seen>();
  for (const part of seen) byName.set(part.domain.fqdn, { ...byName.get(part.domain.fqdn), ...part });
  const domains = [...byName.values()].map(({ domain }) => domain);
  const now = Date.now();
  return changeDomains(
    context.db,
    domains,
    (domain) => decide(domain, byName.get(domain.fqdn) ?? { domain }, context, now),
    alongside,
  );
}
