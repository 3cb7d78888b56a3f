import type { LogLimits } from "../health/check.ts";
import type { Lane } from "../lifecycle/cadence.ts";
import type { Cursor } from "../lifecycle/ring.ts";
import type { RegistryMemory } from "../registry/memory.ts";
import { type Db, type Statement, sql } from "./db.ts";
import type { Outcome } from "./deliveries.ts";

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

/** What the runner has learnt between runs too. The copy here is for when it has been restarted. */
export interface Memory {
  registries: RegistryMemory;
  logs: LogLimits;
  /** Attempts that could not be recorded, kept so that an accepted alert is not sent again. */
  unrecorded: Outcome[];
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

export async function readMemory(db: Db): Promise<Partial<Memory>> {
  const row = await db.first<{ memory: string }>(sql`SELECT memory FROM runner`);
  return row ? JSON.parse(row.memory) : {};
}

export function saveRunner(progress: Progress, memory: Memory): Statement {
  return sql`
    INSERT INTO runner VALUES (1, ${JSON.stringify(progress)}, ${JSON.stringify(memory)})
    ON CONFLICT DO UPDATE SET progress = excluded.progress, memory = excluded.memory`;
}
