// Cloudflare puts an object to sleep after ten idle seconds, so the runner wakes with empty variables for most runs.
// What it has learnt is therefore kept in its own storage, which also works when D1 does not. Losing it loses no alert.

import { createLogLimits, type LogLimits } from "../health/check.ts";
import { createRegistryMemory, type RegistryMemory } from "../registry/memory.ts";
import type { Outcome } from "../store/deliveries.ts";

export interface Memory {
  registries: RegistryMemory;
  logs: LogLimits;
  /** Attempts that could not be recorded in D1, kept so that an accepted alert is not sent again. */
  unrecorded: Outcome[];
}

const KEY = "memory";

export function recall(storage: SyncKvStorage): Memory {
  const stored = JSON.parse(storage.get<string>(KEY) ?? "{}");
  return { registries: createRegistryMemory(), logs: createLogLimits(), unrecorded: [], ...stored };
}

/** Writes only what has changed, since an object's rows have a daily quota too. */
export function remember(storage: SyncKvStorage, memory: Memory): void {
  const text = JSON.stringify(memory);
  if (text !== storage.get(KEY)) storage.put(KEY, text);
}
