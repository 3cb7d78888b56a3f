import { setTimeout as sleep } from "node:timers/promises";

const MINUTE = 60_000;

/** Aborts on Ctrl-C or a request to end. Call it once the Worker is up. */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    // Miniflare's own listeners exit on the spot, before the caller can close anything.
    process.removeAllListeners(name).on(name, () => controller.abort());
  }
  return controller.signal;
}

/** Ends early, without an error, when `stop` aborts. */
export function pause(ms: number, stop: AbortSignal): Promise<void> {
  return sleep(ms, undefined, { signal: stop }).catch(() => {});
}

/** Gives the start of the present minute at once, and of each later one as it comes, until `stop` aborts. */
export async function* minutes(stop: AbortSignal): AsyncGenerator<number> {
  let last: number | undefined;
  while (!stop.aborted) {
    const minute = Date.now() - (Date.now() % MINUTE);
    if (minute === last) await pause(minute + MINUTE - Date.now(), stop);
    else yield minute;
    last = minute;
  }
}
