// What the wrapper inside workerd and the simulator in Node say to each other.

export interface Spent {
  subrequests: number;
  d1Queries: number;
  rowsRead: number;
  rowsWritten: number;
  kvWrites: number;
}

export const NOTHING_SPENT: Readonly<Spent> = {
  subrequests: 0,
  d1Queries: 0,
  rowsRead: 0,
  rowsWritten: 0,
  kvWrites: 0,
};

/** What goes wrong at Cloudflare. It holds from the next request or cron on. */
export interface PlatformFaults {
  /** D1 fails for these queries of an invocation, counted from 1. With `afterCommit`, only the reply is lost. */
  queries?: { from: number; to: number; afterCommit: boolean };
  /** Each D1 query takes this much longer. */
  slowQueryMs?: number;
  writeQuotaGone?: boolean;
  kvDown?: boolean;
  /** The runner answers every call at once and does nothing, which leaves only the Worker's own share to measure. */
  idleRunner?: boolean;
  /** Deadlines pass this many times sooner, so that a server which never answers costs little real time. */
  haste?: number;
}

/** The wrapper answers this address itself, with all that the Worker has spent. */
export const METER_URL = "http://meter.invalid/spent";

/** Node answers `/clock`, `/http?url=` and `/tcp?host=&port=` here. */
export const SIMULATOR_URL = "http://simulator.invalid";

/** On each of Node's replies: the simulated time. */
export const NOW_HEADER = "x-simulated-now";

/** On a reply that stands for a failed connection. */
export const FAILURE_HEADER = "x-simulated-failure";
