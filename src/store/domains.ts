import { DEFAULT_SETTINGS, type DomainSettings } from "../lifecycle/domain.ts";
import type { Purpose, Status } from "../lifecycle/status.ts";
import { allOf, type Db, list, raw, type Statement, sql } from "./db.ts";
import { type Domain, type DomainRow, fromRow, type StoredProblem } from "./domain-row.ts";

export interface DomainFilter {
  names?: string[];
  /** Part of the name, in either form, or of the label. */
  search?: string;
  statuses?: Status[];
  purpose?: Purpose;
  tag?: string;
  paused?: boolean;
  channel?: string;
  problem?: StoredProblem | "any";
  /** Domains that have none of these channels. */
  withoutChannels?: string[];
}

const NEVER = Number.MAX_SAFE_INTEGER;

const SORT_KEYS = {
  name: "fqdn",
  status: "status",
  expires: `coalesce(expires_at, ${NEVER})`,
  drop: `coalesce(drop_at, ${NEVER})`,
  checked: "coalesce(knowledge ->> 'checkedAt', 0)",
  added: "added_at",
};
export type Sort = keyof typeof SORT_KEYS;
export const SORTS = Object.keys(SORT_KEYS) as Sort[];

/** The sort key and name of the last domain on the page before. */
export type Position = [key: string | number, fqdn: string];

const has = (field: "tags" | "channels", values: string[]) =>
  sql`EXISTS (SELECT 1 FROM json_each(settings, ${`$.${field}`}) WHERE value IN ${list(values)})`;

/** Each takes two of a statement's 100 parameters. */
const FOLDED_LETTERS = 32;

/** Not LIKE: D1 caps its pattern at 50 bytes. SQLite folds ASCII only, so the search's other letters are folded here. */
function containing(search: string): Statement {
  const wanted = search.normalize().toLowerCase();
  const text = [...new Set(wanted.match(/(?![a-z])\p{Changes_When_Uppercased}/gu))]
    .slice(0, FOLDED_LETTERS)
    .reduce(
      (folded, letter) => sql`replace(${folded}, ${letter.toUpperCase()}, ${letter})`,
      raw("lower(fqdn || ' ' || coalesce(unicode, '') || ' ' || coalesce(settings ->> 'label', ''))"),
    );
  return sql`instr(${text}, ${wanted})`;
}

function matching(filter: DomainFilter): Statement {
  const { names, search, statuses, purpose, tag, paused, channel, problem, withoutChannels } = filter;
  return allOf([
    names && sql`fqdn IN ${list(names)}`,
    !!search && containing(search),
    statuses && sql`status IN ${list(statuses)}`,
    purpose && sql`coalesce(settings ->> 'purpose', ${DEFAULT_SETTINGS.purpose}) = ${purpose}`,
    paused !== undefined && sql`coalesce(settings ->> 'paused', 0) = ${paused}`,
    tag !== undefined && has("tags", [tag]),
    channel !== undefined && has("channels", [channel]),
    withoutChannels && sql`NOT ${has("channels", withoutChannels)}`,
    problem &&
      (problem === "any" ? raw("problems IS NOT NULL") : sql`problems IS NOT NULL AND instr(problems, ${problem})`),
  ]);
}

export async function readDomains(db: Db, names: string[]): Promise<Domain[]> {
  return (await db.all<DomainRow>(sql`SELECT * FROM domains WHERE ${matching({ names })}`)).map(fromRow);
}

/** Which of these names are on the watchlist. */
export async function findWatched(db: Db, names: string[]): Promise<Set<string>> {
  const statements: Statement[] = [];
  for (let from = 0; from < names.length; from += 5000) {
    statements.push(sql`SELECT fqdn FROM domains WHERE fqdn IN ${list(names.slice(from, from + 5000))}`);
  }
  return new Set((await db.batch<{ fqdn: string }>(statements)).flat().map(({ fqdn }) => fqdn));
}

export async function listDomains(
  db: Db,
  filter: DomainFilter,
  { sort, descending, after, limit }: { sort: Sort; descending: boolean; after?: Position; limit: number },
): Promise<{ domain: Domain; position: Position }[]> {
  const key = raw(SORT_KEYS[sort]);
  const [direction, beyond] = descending ? [raw("DESC"), raw("<")] : [raw("ASC"), raw(">")];
  const isByName = sort === "name";
  const order = isByName ? sql`fqdn ${direction}` : sql`sort_key ${direction}, fqdn ${direction}`;
  const isLater =
    after && (isByName ? sql`fqdn ${beyond} ${after[1]}` : sql`(${key}, fqdn) ${beyond} (${after[0]}, ${after[1]})`);
  const rows = await db.all<DomainRow & { sort_key: string | number }>(sql`
    SELECT *, ${key} AS sort_key FROM domains WHERE ${allOf([matching(filter), isLater])} ORDER BY ${order} LIMIT ${limit}`);
  return rows.map((row) => ({ domain: fromRow(row), position: [row.sort_key, row.fqdn] }));
}

/** The little of a domain that an export or a bulk edit needs, so that thousands fit in memory. */
export interface DomainBrief {
  fqdn: string;
  provider: string | null;
  settings: DomainSettings;
  status: Status;
  expiresAt: number | null;
  registrar: string | null;
}

export async function listBriefs(db: Db, filter: DomainFilter, after: string, limit: number): Promise<DomainBrief[]> {
  const rows = await db.all<Omit<DomainBrief, "settings"> & { settings: string }>(sql`
    SELECT fqdn, provider, settings, status, expires_at AS expiresAt, knowledge ->> '$.registration.registrar' AS registrar
    FROM domains WHERE fqdn > ${after} AND ${matching(filter)} ORDER BY fqdn LIMIT ${limit}`);
  return rows.map((row) => ({ ...row, settings: { ...DEFAULT_SETTINGS, ...JSON.parse(row.settings) } }));
}

/** What lies ahead or is wrong. Each list is read through an index that holds only its domains. */
export interface Outlook {
  drops: Domain[];
  renewals: Domain[];
  troubled: Domain[];
}

export async function readOutlook(
  db: Db,
  filter: DomainFilter,
  { limit, until = NEVER, lists }: { limit: number; until?: number; lists: (keyof Outlook)[] },
): Promise<Outlook> {
  const through = (index: string, condition: Statement, order: string) => sql`
    SELECT * FROM domains INDEXED BY ${raw(index)} WHERE ${condition} AND ${matching(filter)}
    ORDER BY ${raw(order)} LIMIT ${limit}`;
  const statements = {
    drops: through("domains_by_drop", sql`drop_at <= ${until}`, "drop_at"),
    renewals: through("domains_by_renewal", sql`renew_at <= ${until}`, "renew_at"),
    // Descending, so that findings come ahead of names that only could not be checked.
    troubled: through("domains_by_problems", raw("problems IS NOT NULL"), "problems DESC"),
  };
  const results = await db.batch<DomainRow>(lists.map((name) => statements[name]));
  const read = (name: keyof Outlook) => results[lists.indexOf(name)]?.map(fromRow) ?? [];
  return { drops: read("drops"), renewals: read("renewals"), troubled: read("troubled") };
}
