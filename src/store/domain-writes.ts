import type { Dimension } from "./census.ts";
import { type Db, raw, type Statement, sql } from "./db.ts";
import { censusKeysOf, type Domain, type DomainRow, toRow } from "./domain-row.ts";
import { readDomains } from "./domains.ts";
import { type Alert, recordAlerts } from "./events.ts";
import { type Guard, guardHolds, inChunks } from "./guarded.ts";

/** A domain is added (`before` is null), changed, or removed (`after` is null), and these alerts say so. */
export type Write = ({ before: Domain | null; after: Domain } | { before: Domain; after: null }) & { alerts?: Alert[] };

const ATTEMPTS = 4;

/**
 * Writes domains with their census counts, events and deliveries in one transaction, and gives the names written.
 * A domain that somebody else has written since `before` was read is left out, together with its alerts.
 */
export async function writeDomains(db: Db, writes: Write[], alongside: Statement[] = []): Promise<Set<string>> {
  const alerts = writes.flatMap((write) => write.alerts?.map((alert) => ({ ...alert, guard: guardOf(write) })) ?? []);
  // The domains' own rows come last: writing them is what ends each guard.
  const statements = [...alongside, ...recordAlerts(alerts), ...recount(writes), ...rowStatements(writes)];
  const results = await db.batch<{ fqdn: string }>(statements);
  return new Set(results.flat().map(({ fqdn }) => fqdn));
}

/** Applies `change` to each domain, and works it out again for any that was written in the meantime. */
export async function changeDomains(
  db: Db,
  domains: Domain[],
  change: (domain: Domain) => Write | null,
  alongside: Statement[] = [],
): Promise<Write[]> {
  const done: Write[] = [];
  let writes = domains.flatMap((domain) => change(domain) ?? []);
  for (let attempt = 1; ; attempt++) {
    const written = await writeDomains(db, writes, attempt === 1 ? alongside : []);
    const overtaken: string[] = [];
    for (const write of writes) {
      const { fqdn } = guardOf(write);
      if (written.has(fqdn)) done.push(write);
      else overtaken.push(fqdn);
    }
    if (overtaken.length === 0) return done;
    if (attempt === ATTEMPTS) throw new Error(`${overtaken[0]} kept changing while it was being written.`);
    writes = (await readDomains(db, overtaken)).flatMap((domain) => change(domain) ?? []);
  }
}

function guardOf(write: Write): Guard {
  return {
    fqdn: write.after === null ? write.before.fqdn : write.after.fqdn,
    revision: write.before?.revision ?? null,
  };
}

function recount(writes: Write[]): Statement[] {
  const items = writes.flatMap((write) => {
    const [before, after] = [write.before, write.after].map((domain) => domain && censusKeysOf(domain));
    const moves = (Object.keys(before ?? after ?? {}) as Dimension[])
      .filter((dimension) => before?.[dimension] !== after?.[dimension])
      .flatMap((dimension) => [
        [dimension, before?.[dimension] ?? null, -1],
        [dimension, after?.[dimension] ?? null, 1],
      ])
      .filter(([, key]) => key !== null);
    return moves.length ? { guard: guardOf(write), moves } : [];
  });
  return inChunks(items).map(
    (json) => sql`
      INSERT INTO census
      SELECT move.value ->> 0, move.value ->> 1, sum(move.value ->> 2) AS change
      FROM json_each(${json}) AS item, json_each(item.value, '$.moves') AS move
      WHERE ${guardHolds} GROUP BY 1, 2 HAVING change <> 0
      ON CONFLICT DO UPDATE SET names = names + excluded.names`,
  );
}

function rowStatements(writes: Write[]): Statement[] {
  const added = writes.flatMap(({ before, after }) => (!before && after ? toRow(after) : []));
  const removed = writes.flatMap((write) => (write.after ? [] : guardOf(write)));
  const changed = writes.flatMap(({ before, after }) => (before && after ? differenceOf(before, after) : []));
  const byColumns = Map.groupBy(changed, (row) => Object.keys(row).join());
  return [...insert(added), ...[...byColumns.values()].flatMap(update), ...remove(removed)];
}

/** Only the columns that differ: D1 bills an index for a column that is set, even to the value that it had. */
function differenceOf(before: Domain, after: Domain): Partial<DomainRow> {
  const old: Record<string, unknown> = toRow(before);
  const columns = Object.entries(toRow(after)).filter(([column, value]) => value !== old[column]);
  return { ...Object.fromEntries(columns), fqdn: before.fqdn, revision: before.revision };
}

function insert(rows: DomainRow[]): Statement[] {
  const columns = Object.keys(rows[0] ?? {});
  const values = raw(columns.map((_, index) => `value ->> ${index}`).join());
  return inChunks(rows.map(Object.values)).map(
    (json) => sql`
      INSERT INTO domains (${raw(columns.join())}) SELECT ${values} FROM json_each(${json}) WHERE true
      ON CONFLICT DO NOTHING RETURNING fqdn`,
  );
}

function update(rows: Partial<DomainRow>[]): Statement[] {
  const columns = Object.keys(rows[0] ?? {}).filter((column) => column !== "fqdn" && column !== "revision");
  const sets = raw([...columns.map((column) => `${column} = value ->> '${column}'`), "revision = revision + 1"].join());
  return inChunks(rows).map(
    (json) => sql`
      UPDATE domains SET ${sets} FROM json_each(${json})
      WHERE fqdn = value ->> 'fqdn' AND revision = value ->> 'revision' RETURNING fqdn`,
  );
}

function remove(guards: Guard[]): Statement[] {
  return inChunks(guards).map(
    (json) => sql`
      DELETE FROM domains WHERE (fqdn, revision) IN (SELECT value ->> 'fqdn', value ->> 'revision' FROM json_each(${json}))
      RETURNING fqdn`,
  );
}
