import type { HttpReply, NoReply, Outbound } from "../net/outbound.ts";
import { retryAfterOf } from "../net/retry-after.ts";
import type { SendContext, SendFailure, SendResult } from "./channel.ts";
import { checkUrl } from "./targets.ts";

const TIMEOUT_MS = 15_000;
const MAX_REPLY_BYTES = 16 * 1024;

/** What a service's own error format adds to the HTTP status. */
export interface Diagnosis extends Pick<SendFailure, "permanent" | "retryAfter" | "gone"> {
  /** In our words only: a reply may echo the URL or the key. */
  advice?: string;
}

export interface Post {
  url: string;
  /** JSON. */
  body: string;
  headers?: Record<string, string>;
  diagnose?(reply: HttpReply): Diagnosis | undefined;
}

const NO_REPLY: Record<NoReply["failure"], string> = {
  timeout: `The receiver did not answer within ${TIMEOUT_MS / 1000} seconds.`,
  unreachable: "The receiver could not be reached.",
  tooLarge: "The receiver's reply was too large.",
  budget: "There was no budget left to send this.",
};

/** Posts to a channel's target. The allowlist is checked each time, since it may have changed since the save. */
export async function postToTarget({ settings, outbound }: SendContext, request: Post): Promise<SendResult> {
  if (checkUrl(request.url, settings.webhookHostAllowlist).ok) return post(outbound, request);
  return { ok: false, error: "This channel's host is not on the webhook allowlist. Add it under Settings." };
}

export async function post(outbound: Outbound, { url, body, headers, diagnose }: Post): Promise<SendResult> {
  const reply = await outbound.fetch(url, {
    method: "POST",
    headers: { "content-type": "application/json", ...headers },
    body,
    timeoutMs: TIMEOUT_MS,
    maxBytes: MAX_REPLY_BYTES,
    bodyOptional: true,
  });
  if (!reply.ok) return { ok: false, error: NO_REPLY[reply.failure], noBudget: reply.failure === "budget" };
  if (reply.status >= 200 && reply.status < 300) return { ok: true };

  const diagnosis = diagnose?.(reply) ?? {};
  const gone = diagnosis.gone ?? reply.status === 410;
  return {
    ok: false,
    error: `The receiver answered HTTP ${reply.status}. ${diagnosis.advice ?? adviceFor(reply.status)}`,
    gone,
    permanent: gone || diagnosis.permanent === true,
    retryAfter: diagnosis.retryAfter ?? retryAfterOf(reply.headers),
  };
}

function adviceFor(status: number): string {
  if (status < 400) return "Redirects are not followed; use the final URL as the target.";
  if (status === 401 || status === 403) return "It refused access; check the target and its token.";
  if (status === 404) return "It does not know this target; check it.";
  if (status === 410) return "The target is gone for good.";
  if (status === 429) return "It asked us to slow down.";
  return status < 500 ? "It refused the message." : "It has a fault of its own.";
}

/** The value at a path in a reply's JSON, whatever shape that JSON has. */
export function valueAt(json: unknown, ...path: string[]): unknown {
  return path.reduce((value, key) => (value instanceof Object ? Reflect.get(value, key) : undefined), json);
}

/** A wait that a service gives in seconds, in milliseconds. */
export function waitOf(seconds: unknown): number | undefined {
  return typeof seconds === "number" && seconds > 0 ? Math.ceil(seconds * 1000) : undefined;
}
