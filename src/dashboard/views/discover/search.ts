import { useEffect, useRef, useState } from "preact/hooks";
import { api, refusalOf } from "../../api/client.ts";
import type { Searched } from "../../api/types.ts";

export type Answer = Searched["items"][number];

export interface Pass {
  label: string;
  names: string[];
  dnsOnly?: boolean;
  mail?: boolean;
}

export interface Progress {
  label: string;
  done: number;
  total: number;
  /** The registries have had their share for this minute. */
  isWaiting: boolean;
}

/** Asks about the names of one pass, and gives their answers. */
type Ask = (pass: Pass) => Promise<Answer[]>;

export interface Search {
  answers: ReadonlyMap<string, Answer>;
  progress: Progress | null;
  error: string | null;
  /** Runs passes, in place of any that are still running. */
  run(passes: (ask: Ask) => Promise<unknown>): void;
  stop(): void;
  clear(): void;
}

/** A request answers some of these, and gives the rest back. */
const SENT_AT_ONCE = 500;

/** Looks many names up, a request at a time, and keeps the answers as they come. */
export function useSearch(): Search {
  const [answers, setAnswers] = useState(new Map<string, Answer>());
  const [progress, setProgress] = useState<Progress | null>(null);
  const [error, setError] = useState<string | null>(null);
  const running = useRef<AbortController | null>(null);

  function stop() {
    running.current?.abort();
    setProgress(null);
  }
  useEffect(() => () => running.current?.abort(), []);

  async function ask({ label, names, ...options }: Pass, signal: AbortSignal) {
    const found: Answer[] = [];
    let [left, wait] = [names, 0];
    while (left.length > 0) {
      setProgress({ label, done: names.length - left.length, total: names.length, isWaiting: wait > 0 });
      if (wait > 0) await new Promise((resolve) => setTimeout(resolve, wait * 1000));
      signal.throwIfAborted();
      const reply = await api.post<Searched>("/lookup", { names: left.slice(0, SENT_AT_ONCE), ...options });
      signal.throwIfAborted();
      found.push(...reply.items);
      setAnswers((old) => new Map([...old, ...reply.items.map((item) => [item.fqdn, item] as const)]));
      left = [...reply.pending, ...left.slice(SENT_AT_ONCE)];
      wait = reply.retryAfterSeconds;
    }
    return found;
  }

  async function run(passes: (ask: Ask) => Promise<unknown>) {
    stop();
    setError(null);
    running.current = new AbortController();
    const { signal } = running.current;
    try {
      await passes((pass) => ask(pass, signal));
    } catch (cause) {
      if (!signal.aborted) setError(refusalOf(cause).message);
    }
    if (!signal.aborted) setProgress(null);
  }

  return { answers, progress, error, run, stop, clear: () => setAnswers(new Map()) };
}
