// What an attempt means for a delivery and for its channel.

import { DAY, HOUR, MINUTE } from "../lifecycle/time.ts";
import type { Standing } from "../store/channels.ts";
import type { Delivery, Outcome } from "../store/deliveries.ts";
import type { SendResult } from "./channel.ts";

const LONGEST_WAIT = 30 * MINUTE;
const RETRY_FOR = DAY;
/** A run starts some seconds into its minute. Coming due a little early keeps a wait from growing by a whole one. */
const EARLY = MINUTE / 2;

/** How long a channel must fail before the others are told, unless the receiver says that it will not recover. */
const REPORT_AFTER = 15 * MINUTE;

export const UNREADABLE: SendResult = {
  ok: false,
  permanent: true,
  error: "The channel's target cannot be decrypted: ENCRYPTION_KEY has changed. Enter the target again.",
};

/** Even an error that the receiver calls permanent is retried: the user may mend the channel, and the alert is owed. */
export function outcomeOf({ id, attempts, failingSince }: Delivery, result: SendResult, now: number): Outcome {
  const tried = { id, attempts: attempts + 1, lastAttemptAt: now };
  if (result.ok) return { ...tried, state: "sent", nextAttemptAt: now, failingSince, error: null };
  const wait = Math.min(LONGEST_WAIT, MINUTE * 2 ** attempts) * (0.75 + Math.random() / 4) - EARLY;
  const since = failingSince ?? now;
  const state = now - since >= RETRY_FOR ? "failed" : "pending";
  return { ...tried, state, nextAttemptAt: Math.round(now + wait), failingSince: since, error: result.error };
}

export function standingAfter(standing: Standing, result: SendResult, now: number): Standing {
  if (result.ok) return { last: { at: now, error: null } };
  const { failingSince = now, reported } = standing;
  const pausedUntil = result.retryAfter ? now + Math.min(result.retryAfter, HOUR) : undefined;
  return { last: { at: now, error: result.error }, failingSince, reported, pausedUntil, gone: result.gone };
}

export function shouldReport({ failingSince, reported }: Standing, result: SendResult, now: number): boolean {
  if (result.ok || reported || failingSince === undefined) return false;
  return !!result.gone || now - failingSince >= (result.permanent ? MINUTE / 2 : REPORT_AFTER);
}
