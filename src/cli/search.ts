import { setTimeout as sleep } from "node:timers/promises";
import type { Searched } from "../api/discovery.ts";
import type { Client } from "./client.ts";
import type { Flags } from "./command.ts";
import { EXIT, Failure } from "./exit.ts";
import { startProgress } from "./progress.ts";
import { note } from "./terminal.ts";

export type Answer = Searched["items"][number];

export const WAIT_FLAG = {
  "max-wait": { value: "seconds", help: "Give up after waiting this long without an answer. Default: 600." },
} as const satisfies Flags;

export interface SearchOptions {
  dnsOnly?: boolean;
  mail?: boolean;
  maxWaitSeconds?: number;
}

const NAMES_A_REQUEST = 1000;
const RETRY_SECONDS = 2;
const GAVE_UP = "Not checked: the wait was too long. Try later, or raise --max-wait.";

/**
 * Looks names up, and hands over the answers as they come. Gives the names that got none, each with the reason.
 * The Worker answers part of a list in each request, so the rest is sent again, after a wait if it asks for one.
 */
export async function search(
  client: Client,
  names: string[],
  { maxWaitSeconds = 600, ...options }: SearchOptions,
  onAnswers: (answers: Answer[]) => void,
): Promise<Searched["rejected"]> {
  using progress = startProgress(names.length);
  const rejected: Searched["rejected"] = [];
  let [done, waited] = [0, 0];

  /** Once a search is under way, a failed request is one more wait, so that the answers so far are not lost. */
  function putOff(batch: string[], error: unknown): Searched {
    if (done === 0 || !(error instanceof Failure) || error.exitCode === EXIT.denied) throw error;
    note(error.message);
    return { items: [], rejected: [], pending: batch, retryAfterSeconds: Math.min(60, RETRY_SECONDS + waited) };
  }

  /** Sends a batch until it is done, or until the Worker asks for a wait. */
  async function drain(batch: string[]): Promise<Searched> {
    const reply = await client
      .post<Searched>("/lookup", { names: batch, ...options })
      .catch((error) => putOff(batch, error));
    rejected.push(...reply.rejected);
    onAnswers(reply.items);
    done += batch.length - reply.pending.length;
    progress.show(done);
    if (reply.items.length > 0) waited = 0;
    const canGoOn = reply.items.length > 0 && reply.pending.length > 0 && reply.retryAfterSeconds === 0;
    return canGoOn ? drain(reply.pending) : reply;
  }

  let pending = names;
  while (pending.length > 0) {
    // Every batch has its turn before any wait, so that one slow registry does not hold up the others.
    const stalled: Searched[] = [];
    for (let from = 0; from < pending.length; from += NAMES_A_REQUEST) {
      stalled.push(await drain(pending.slice(from, from + NAMES_A_REQUEST)));
    }
    pending = stalled.flatMap((reply) => reply.pending);
    const seconds = Math.max(1, ...stalled.map((reply) => reply.retryAfterSeconds));
    waited += seconds;
    if (pending.length === 0 || waited > maxWaitSeconds) break;
    progress.show(done, `waiting ${seconds} s`);
    await sleep(seconds * 1000);
  }
  return [...rejected, ...pending.map((input) => ({ input, reason: GAVE_UP }))];
}
