import type { Lane } from "../lifecycle/cadence.ts";
import type { Cursor } from "../lifecycle/ring.ts";
import { type Db, type Statement, sql } from "./db.ts";

/** Where the last finished run left off. */
export interface Progress {
  minute: number | null;
  finishedAt: number | null;
  cursors: Partial<Record<Lane, Cursor>>;
  /** The minutes between checks of a quiet name; the other life-cycle lanes follow it. */
  quietPeriod: number;
  /** For how many runs in a row each line of work has had something due and been given nothing. */
  starved: Record<string, number>;
  /** Whether work in a queue had to wait for the next run. */
  catchingUp: boolean;
  shortage: { since: number; lastAt: number; reason: string; reported: boolean } | null;
}

const FIRST_PROGRESS: Progress = {
  minute: null,
  finishedAt: null,
  cursors: {},
  quietPeriod: 1440,
  starved: {},
  catchingUp: false,
  shortage: null,
};

export async function readProgress(db: Db): Promise<Progress> {
  const row = await db.first<{ progress: string }>(sql`SELECT progress FROM runner`);
  return { ...FIRST_PROGRESS, ...(row && JSON.parse(row.progress)) };
}

export function saveProgress(progress: Progress): Statement {
  return sql`INSERT INTO runner VALUES (1, ${JSON.stringify(progress)}) ON CONFLICT DO UPDATE SET progress = excluded.progress`;
}
