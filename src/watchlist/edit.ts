import { isDeepStrictEqual } from "node:util";
import type { DomainSettings } from "../lifecycle/domain.ts";
import type { Domain } from "../store/domain-row.ts";
import { changeDomains, type Write } from "../store/domain-writes.ts";
import { type DomainBrief, readDomains } from "../store/domains.ts";
import { type WatchlistContext, WRITE_BATCH } from "./add.ts";
import { arrange } from "./arrange.ts";
import { fixedRateOf } from "./budget.ts";
import { readCapacity, readSlotPicker } from "./capacity.ts";

export type Edit = (settings: DomainSettings) => DomainSettings;

/** A refusal means that nothing was changed. */
export type Edited = { ok: true; changed: number } | { ok: false; limit: "budget" | "quota"; message: string };

/** The most that editing or removing one domain writes, with its indexes. */
const ROWS_EACH = 3;

export async function editDomains(briefs: DomainBrief[], edit: Edit, context: WatchlistContext): Promise<Edited> {
  const { db, settings, limits } = context;
  const now = Date.now();
  const changing = briefs.filter((brief) => !isDeepStrictEqual(edit(brief.settings), brief.settings));
  const capacity = await readCapacity(db, limits, now);
  const growthOf = (brief: DomainBrief) =>
    fixedRateOf({ ...brief, settings: edit(brief.settings) }) - fixedRateOf(brief);
  const overBudget = capacity.claim(changing.reduce((rate, brief) => rate + growthOf(brief), 0));
  if (overBudget) return { ok: false, limit: "budget", message: overBudget };

  const pickSlot = changing.some((brief) => edit(brief.settings).cadenceMinutes) ? await readSlotPicker(db) : undefined;
  return writeAll(changing, capacity.spareRows(), context, (before) => {
    const after = arrange({ ...before, settings: edit(before.settings) }, settings, now, pickSlot);
    return { before, after: { ...after, booking: bookingAfter(before, after, now) } };
  });
}

export async function removeDomains(briefs: DomainBrief[], context: WatchlistContext): Promise<Edited> {
  const capacity = await readCapacity(context.db, context.limits, Date.now());
  return writeAll(briefs, capacity.spareRows(), context, (before) => ({ before, after: null }));
}

function bookingAfter(before: Domain, after: Domain, now: number): Domain["booking"] {
  if (after.lane === "idle" || after.booking?.queue === "confirm") return after.booking;
  // What we know is out of date after a pause, or was learnt from another server.
  if (before.lane === "idle" || before.settings.server !== after.settings.server) return { queue: "catchUp", at: now };
  const isOwed = before.booking && before.booking.queue !== "wake" && before.booking.at <= now;
  return isOwed ? before.booking : after.booking;
}

async function writeAll(
  briefs: DomainBrief[],
  spareRows: number,
  { db }: WatchlistContext,
  change: (domain: Domain) => Write,
): Promise<Edited> {
  const fit = Math.floor(spareRows / ROWS_EACH);
  if (briefs.length > Math.max(1, fit)) return { ok: false, limit: "quota", message: quotaRefusal(briefs.length, fit) };
  let changed = 0;
  for (let from = 0; from < briefs.length; from += WRITE_BATCH) {
    const domains = await readDomains(
      db,
      briefs.slice(from, from + WRITE_BATCH).map(({ fqdn }) => fqdn),
    );
    changed += (await changeDomains(db, domains, change)).length;
  }
  return { ok: true, changed };
}

/** The number offered is a little low, so that it still fits when the user comes back with that many. */
export function quotaRefusal(wanted: number, fit: number): string {
  const [all, some] = [wanted, Math.floor(fit * 0.98)].map((count) => count.toLocaleString("en"));
  return `Writing ${all} names would use up today's D1 write quota, which drop detection needs. ${some} names fit today; the quota returns at 00:00 UTC.`;
}
