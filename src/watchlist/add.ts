import { DEFAULT_SETTINGS, type DomainSettings, NO_KNOWLEDGE } from "../lifecycle/domain.ts";
import type { Name } from "../names/normalise.ts";
import type { Db } from "../store/db.ts";
import type { Domain } from "../store/domain-row.ts";
import { writeDomains } from "../store/domain-writes.ts";
import { findWatched } from "../store/domains.ts";
import type { Settings } from "../store/settings.ts";
import type { Usage } from "../store/usage.ts";
import { arrange } from "./arrange.ts";
import { type Demand, fixedRateOf } from "./budget.ts";
import { addTo, readCapacity, readSlotPicker } from "./capacity.ts";
import type { Limits } from "./limits.ts";

export interface WatchlistContext {
  db: Db;
  settings: Settings;
  limits: Limits;
}

export interface Addition extends Name {
  settings: Partial<DomainSettings>;
}

export interface Additions<Item> {
  accepted: Item[];
  duplicates: Item[];
  /** Their fixed cadences do not fit. */
  refused: { item: Item; reason: string }[];
  /** How many of `accepted` today's write quota has room for. Unless that is all of them, none was added. */
  fitToday: number;
  usage: Usage;
  before: Demand;
  after: Demand;
}

/** Names in one query, which bounds the memory that a large import needs. */
export const WRITE_BATCH = 1000;

export function newDomain({ fqdn, registrable, provider, settings }: Addition, now: number): Domain {
  return {
    fqdn,
    registrable,
    provider,
    addedAt: now,
    // Never a revision that an earlier domain of this name had.
    revision: now,
    settings: { ...DEFAULT_SETTINGS, ...settings },
    knowledge: NO_KNOWLEDGE,
    health: null,
    lane: "idle",
    slot: 0,
    booking: null,
    healthBooking: null,
    problems: [],
  };
}

/** The table's row and one for each index that holds the domain. */
function rowsOf({ booking, healthBooking }: Domain): number {
  return 2 + (booking ? 1 : 0) + (healthBooking ? 1 : 0);
}

export async function addDomains<Item extends Addition>(
  items: Item[],
  { db, settings, limits }: WatchlistContext,
  dryRun: boolean,
): Promise<Additions<Item>> {
  const now = Date.now();
  const [watched, capacity] = await Promise.all([
    findWatched(
      db,
      items.map(({ fqdn }) => fqdn),
    ),
    readCapacity(db, limits, now),
  ]);
  const { demand: before, usage } = capacity;
  const result: Additions<Item> = {
    accepted: [],
    duplicates: [],
    refused: [],
    fitToday: 0,
    usage,
    before,
    after: structuredClone(before),
  };
  // One name is always let in: the quota has a margin for such things.
  let rows = items.length === 1 ? Infinity : capacity.spareRows();

  for (const item of items) {
    if (watched.has(item.fqdn)) {
      result.duplicates.push(item);
      continue;
    }
    const domain = arrange(newDomain(item, now), settings, now);
    const reason = capacity.claim(fixedRateOf(domain));
    if (reason) {
      result.refused.push({ item, reason });
      continue;
    }
    watched.add(item.fqdn);
    result.accepted.push(item);
    addTo(result.after, domain);
    rows -= rowsOf(domain);
    if (rows >= 0) result.fitToday++;
  }
  if (dryRun || result.fitToday < result.accepted.length) return result;

  const pickSlot = result.accepted.some((item) => item.settings.cadenceMinutes) ? await readSlotPicker(db) : undefined;
  const written = new Set<string>();
  for (let from = 0; from < result.accepted.length; from += WRITE_BATCH) {
    const batch = result.accepted.slice(from, from + WRITE_BATCH);
    const writes = batch.map((item) => ({
      before: null,
      after: arrange(newDomain(item, now), settings, now, pickSlot),
    }));
    for (const fqdn of await writeDomains(db, writes)) written.add(fqdn);
  }
  // Somebody else may have added a name in the meantime.
  const { added = [], overtaken = [] } = Object.groupBy(result.accepted, ({ fqdn }) =>
    written.has(fqdn) ? "added" : "overtaken",
  );
  return { ...result, accepted: added, duplicates: [...result.duplicates, ...overtaken] };
}
