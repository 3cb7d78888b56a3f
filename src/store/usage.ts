import { dayOf } from "../lifecycle/time.ts";
import { type Db, type Statement, sql } from "./db.ts";

/** What one UTC day has cost. */
export interface Usage {
  runs: number;
  lookups: number;
  healthChecks: number;
  subrequests: number;
  rowsRead: number;
  rowsWritten: number;
}

const NONE: Usage = { runs: 0, lookups: 0, healthChecks: 0, subrequests: 0, rowsRead: 0, rowsWritten: 0 };
const KEPT_DAYS = 35;

export async function readUsage(db: Db, now: number): Promise<Usage> {
  const usage = await db.first<Usage>(sql`
    SELECT runs, lookups, health_checks AS healthChecks, subrequests, rows_read AS rowsRead, rows_written AS rowsWritten
    FROM usage WHERE day = ${dayOf(now)}`);
  return usage ?? NONE;
}

/** Counts its own row too. */
export function addUsage(now: number, spent: Partial<Usage>): Statement {
  const { runs, lookups, healthChecks, subrequests, rowsRead, rowsWritten } = { ...NONE, ...spent };
  return sql`
    INSERT INTO usage VALUES (${dayOf(now)}, ${runs}, ${lookups}, ${healthChecks}, ${subrequests}, ${rowsRead + 1}, ${rowsWritten + 1})
    ON CONFLICT DO UPDATE SET runs = runs + excluded.runs, lookups = lookups + excluded.lookups,
      health_checks = health_checks + excluded.health_checks, subrequests = subrequests + excluded.subrequests,
      rows_read = rows_read + excluded.rows_read, rows_written = rows_written + excluded.rows_written`;
}

export function pruneUsage(now: number): Statement {
  return sql`DELETE FROM usage WHERE day < ${dayOf(now) - KEPT_DAYS}`;
}
