import type { Reason } from "../lifecycle/status.ts";

/** How one host has been answering. */
export interface Pace {
  pausedUntil: number;
  /** `throttled` if the host asked for the pause; otherwise it is being left alone because it failed. */
  pausedFor: Reason | null;
  /** Pauses since the last answer. */
  strikes: number;
  /** The look-ups a minute that it was cut to when it last pushed back. */
  slowedTo: number | null;
  /** Counts for one minute. */
  recent: { minute: number; byRuns: number; byUsers: number; answers: number; failures: number };
  /** Running totals for /metrics. */
  results: Record<string, number>;
  ms: number;
}

/** Names that one server has called registered, with which its "not found" can be tested. */
export interface Controls {
  /** Whether `nic.<tld>` has ever worked. `null` until the server, while it was well, has said either way. */
  nic: boolean | null;
  nicTriedAt?: number;
  names: string[];
  /** Whether the server has ever known a name under this suffix. It may not run every second level of its TLD. */
  servesSuffix: boolean;
  provedAt: number;
}

/** A registry that gives no verdict for any name, over any protocol. */
export interface Outage {
  since: number;
  lastAt: number;
  reason: Reason;
  reported: boolean;
}

/** Plain JSON, kept from run to run. Paces and outages go by host; controls by server and suffix. */
export interface RegistryMemory {
  paces: Record<string, Pace>;
  controls: Record<string, Controls>;
  outages: Record<string, Outage>;
}

export function createRegistryMemory(): RegistryMemory {
  return { paces: {}, controls: {}, outages: {} };
}

/** Takes into `memory` whatever another runner changed in its copy of `original`. */
export function mergeMemory(memory: RegistryMemory, original: RegistryMemory, changed: RegistryMemory): void {
  for (const part of ["paces", "controls", "outages"] as const) {
    for (const key of Object.keys({ ...original[part], ...changed[part] })) {
      const value = changed[part][key];
      if (value === undefined) delete memory[part][key];
      else if (JSON.stringify(value) !== JSON.stringify(original[part][key])) memory[part][key] = value;
    }
  }
}
