import { type Db, list, type Statement, sql } from "./db.ts";

export type Dimension = "lane" | "slot" | "parked" | "health" | "status" | "purpose" | "channels" | "tags" | "problems";

/** For each dimension, how many domains have each key. */
export type Census<Read extends Dimension> = Record<Read, Map<string, number>>;

export async function readCensus<Read extends Dimension>(db: Db, dimensions: Read[]): Promise<Census<Read>> {
  const census = Object.fromEntries(dimensions.map((dimension) => [dimension, new Map()])) as Census<Read>;
  const rows = await db.all<{ dimension: Read; key: string; names: number }>(
    sql`SELECT * FROM census WHERE dimension IN ${list(dimensions)} AND names > 0`,
  );
  for (const { dimension, key, names } of rows) census[dimension].set(key, names);
  return census;
}

export function countWhere(counts: Map<string, number>, matches: (key: string) => boolean = () => true): number {
  return [...counts].reduce((total, [key, names]) => total + (matches(key) ? names : 0), 0);
}

/** The census counts each combination of tags; this counts each tag. */
export function countTags({ tags }: Census<"tags">): Map<string, number> {
  const counts = new Map<string, number>();
  for (const [combination, names] of tags) {
    for (const tag of JSON.parse(combination)) counts.set(tag, (counts.get(tag) ?? 0) + names);
  }
  return counts;
}

export function pruneCensus(): Statement {
  return sql`DELETE FROM census WHERE names = 0`;
}
