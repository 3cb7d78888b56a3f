import type { Env } from "../env.ts";
import { MINUTE, minuteOf } from "../lifecycle/time.ts";
import { createOutbound } from "../net/outbound.ts";
import { createDirectory, type Directory } from "../registry/directory.ts";
import { type Db, openDb } from "../store/db.ts";
import { readProgress } from "../store/runner.ts";
import { readSettings } from "../store/settings.ts";
import { addUsage } from "../store/usage.ts";
import { limitsOf } from "../watchlist/limits.ts";
import type { Context } from "./context.ts";
import { recall, remember } from "./memory.ts";
import { type RunReport, run } from "./run.ts";

/** What the runner object does. */
export interface Engine {
  directory: Directory;
  /** For one invocation: the live memory, today's settings and a full budget of subrequests. */
  open(db: Db): Promise<Context>;
  /** To be called when an invocation that `open` served has ended. */
  close(): void;
  tick(scheduledTime: number): Promise<void>;
}

export const RUNNER_NAME = "runner";

/** A run that has not ended by then has hung, and must not keep all later ones out. */
const ABANDON_AFTER = 5 * MINUTE;

export function createEngine(env: Env, storage: SyncKvStorage): Engine {
  const directory = createDirectory(env.CACHE);
  const lookups: Context["lookups"] = new Map();
  const memory = recall(storage);
  const close = () => remember(storage, memory);
  let runningSince: number | null = null;

  async function open(db: Db): Promise<Context> {
    const startedAt = Date.now();
    const [settings] = await Promise.all([readSettings(db, env), directory.load()]);
    const limits = limitsOf(env);
    return {
      env,
      db,
      settings,
      limits,
      memory,
      storage,
      directory,
      lookups,
      startedAt,
      outbound: createOutbound(limits.subrequests),
    };
  }

  async function runOnce(db: Db, minute: number): Promise<RunReport | { skipped: string }> {
    const [context, last] = await Promise.all([open(db), readProgress(db)]);
    // A repeat must not count as the second run that confirms. A clock set far back is another matter.
    const behind = (last.minute ?? -Infinity) - minute;
    if (behind >= 0 && behind < 60) return { skipped: "This minute has had its run." };
    let report: RunReport | undefined;
    try {
      report = await run({ ...context, run: minute }, behind > 0 ? { ...last, minute: null } : last);
      return report;
    } finally {
      // A failed run has spent its rows too. If this cannot be written either, the first error is the one to tell.
      await db.all(addUsage(context.startedAt, { ...report, ...db.used, runs: report ? 1 : 0 })).catch(() => {});
    }
  }

  async function tick(scheduledTime: number): Promise<void> {
    const [db, startedAt, minute] = [openDb(env.DB), Date.now(), minuteOf(scheduledTime)];
    const line = (fields: object) =>
      JSON.stringify({ log: "run", minute, ...fields, ...db.used, ms: Date.now() - startedAt });
    if (runningSince !== null && startedAt - runningSince < ABANDON_AFTER) {
      return console.log(line({ skipped: "The last run is still going." }));
    }
    runningSince = startedAt;
    try {
      console.log(line(await runOnce(db, minute)));
    } catch (error) {
      console.error(line({ error: String(error) }));
      throw error;
    } finally {
      if (runningSince === startedAt) runningSince = null;
      close();
    }
  }

  return { directory, open, close, tick };
}
