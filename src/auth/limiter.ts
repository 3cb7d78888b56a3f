const MAX_KEYS = 10_000;

/** Counts an attempt. Gives 0 when it may go ahead, or else the milliseconds to wait. */
export type Limiter = (key: string, now: number) => number;

/**
 * Counts in the isolate's memory, so that a flood costs no storage. Each isolate counts alone: a limit that safety
 * depends on belongs in D1 as well.
 */
export function createLimiter(attempts: number, windowMs: number): Limiter {
  const counts = new Map<string, number>();
  let window = 0;
  return (key, now) => {
    if (window !== Math.floor(now / windowMs) || counts.size >= MAX_KEYS) counts.clear();
    window = Math.floor(now / windowMs);
    const count = (counts.get(key) ?? 0) + 1;
    counts.set(key, count);
    return count > attempts ? (window + 1) * windowMs - now : 0;
  };
}

/** One client commonly holds a whole IPv6 /64, so that is what is counted. */
export function networkOf(address: string): string {
  if (!address.includes(":") || address.includes(".")) return address;
  const [head = [], tail = []] = address.split("::").map((half) => half.split(":").filter(Boolean));
  const zeros = Array<string>(Math.max(0, 8 - head.length - tail.length)).fill("0");
  return [...head, ...zeros, ...tail]
    .slice(0, 4)
    .map((group) => Number.parseInt(group, 16))
    .join(":");
}
