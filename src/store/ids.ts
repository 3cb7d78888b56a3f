const TIME_DIGITS = 9;
let sequence = 0;

/** An id that sorts by time, so that a table keyed by it pages and prunes with no second index. */
export function newId(now: number = Date.now()): string {
  sequence = (sequence + 1) % 36 ** 4;
  return firstIdAt(now) + sequence.toString(36).padStart(4, "0") + crypto.randomUUID().slice(0, 8);
}

/** Sorts before every id made at or after `time`. */
export function firstIdAt(time: number): string {
  return Math.max(0, Math.floor(time)).toString(36).padStart(TIME_DIGITS, "0");
}
