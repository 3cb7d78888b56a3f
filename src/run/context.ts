import type { Env } from "../env.ts";
import type { Outbound } from "../net/outbound.ts";
import type { Directory } from "../registry/directory.ts";
import type { RawLookup } from "../registry/inquiry.ts";
import type { Db } from "../store/db.ts";
import type { Settings } from "../store/settings.ts";
import type { Limits } from "../watchlist/limits.ts";
import type { Memory } from "./memory.ts";

/** What lives as long as the runner does. */
export interface RunnerState {
  memory: Memory;
  /** The object's own, for what can be learnt or worked out again. */
  storage: SyncKvStorage;
  directory: Directory;
  /** Recent answers to users' look-ups. Runs never read it. */
  lookups: Map<string, RawLookup>;
}

/** What one invocation of the runner works with. */
export interface Context extends RunnerState {
  env: Env;
  db: Db;
  outbound: Outbound;
  settings: Settings;
  limits: Limits;
  startedAt: number;
}

export interface RunContext extends Context {
  /** The minute that the cron fired for, which is what tells one run from another. */
  run: number;
}
