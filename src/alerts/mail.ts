import { createHash } from "node:crypto";
import type { Env } from "../env.ts";
import { type HttpReply, jsonOf, type Outbound } from "../net/outbound.ts";
import type { Settings } from "../store/settings.ts";
import type { SendContext, SendResult } from "./channel.ts";
import { type Diagnosis, post, valueAt } from "./post.ts";
import { clip, oneLine } from "./text.ts";

const MAX_SUBJECT_LENGTH = 250;
const BINDING_TIMEOUT_MS = 15_000;

export interface Mail {
  to: string[];
  cc?: string[];
  subject: string;
  text: string;
  html?: string;
  /** The same on each retry. Resend then sends the mail once; the binding has no such guard. */
  idempotencyKey?: string;
}

type Letter = Omit<Mail, "idempotencyKey"> & { from: string };

export function canSendMail(env: Env, settings: Settings): boolean {
  return Boolean(settings.alertFromAddress && (settings.resendApiKey || env.EMAIL));
}

/** Sends through Resend when its key is saved, otherwise through the `send_email` binding. Never throws. */
export async function sendMail({ env, settings, outbound }: SendContext, mail: Mail): Promise<SendResult> {
  const { alertFromAddress: from, resendApiKey } = settings;
  if (!from) return { ok: false, error: "Email has no sender address. Set one under Settings." };
  const { to, cc, text, html, idempotencyKey } = mail;
  const subject = clip(oneLine(mail.subject), MAX_SUBJECT_LENGTH);
  const letter = { from, to, subject, text, ...(cc?.length ? { cc } : {}), ...(html ? { html } : {}) };
  if (resendApiKey) return sendByResend(outbound, resendApiKey, letter, idempotencyKey);
  if (env.EMAIL) return sendByBinding(env.EMAIL, letter);
  return { ok: false, error: "This Worker has no send_email binding. Add one, or save a Resend key under Settings." };
}

function sendByResend(outbound: Outbound, apiKey: string, letter: Letter, key?: string): Promise<SendResult> {
  const body = JSON.stringify(letter);
  const headers: Record<string, string> = { authorization: `Bearer ${apiKey}` };
  // Resend refuses a known key with another body for a day, so a mail that has changed gets a new key.
  if (key) headers["idempotency-key"] = createHash("sha256").update(`${key}\n${body}`).digest("hex");
  return post(outbound, { url: "https://api.resend.com/emails", body, headers, diagnose: diagnoseResend });
}

function diagnoseResend(reply: HttpReply): Diagnosis | undefined {
  const name = String(valueAt(jsonOf(reply), "name"));
  if (name.endsWith("quota_exceeded")) return { advice: "The Resend account has used up its sending quota." };
  if (reply.status === 409) return { advice: "Resend is still working on an earlier attempt." };
  if (![400, 401, 403, 422].includes(reply.status)) return undefined;
  return { advice: "Check the Resend key, the addresses, and that the sender's domain is verified at Resend." };
}

const UNVERIFIED_SENDER = "The sender's domain is not set up for email in this Cloudflare account.";
const UNVERIFIED_RECIPIENT = "A recipient is not a verified destination address. Verify it under Email Routing.";

// A fault of set-up is not permanent: it is mended at Cloudflare, and the next retry then goes through.
const BINDING_ERRORS = new Map<unknown, { error: string; permanent?: boolean }>([
  ["E_SENDER_NOT_VERIFIED", { error: UNVERIFIED_SENDER }],
  ["E_SENDER_DOMAIN_NOT_AVAILABLE", { error: UNVERIFIED_SENDER }],
  ["E_RECIPIENT_NOT_ALLOWED", { error: UNVERIFIED_RECIPIENT }],
  ["E_RECIPIENT_SUPPRESSED", { error: "Cloudflare has suppressed a recipient after a bounce or a complaint." }],
  ["E_RATE_LIMIT_EXCEEDED", { error: "Cloudflare asked us to send email more slowly." }],
  ["E_DAILY_LIMIT_EXCEEDED", { error: "The Cloudflare account has used up today's email quota." }],
  ["E_VALIDATION_ERROR", { error: "Cloudflare refused the email. Check the sender's and recipients' addresses." }],
  ["E_TOO_MANY_RECIPIENTS", { error: "The email has more recipients than Cloudflare allows.", permanent: true }],
  ["E_CONTENT_TOO_LARGE", { error: "The email is larger than Cloudflare allows.", permanent: true }],
]);

async function sendByBinding(binding: SendEmail, letter: Letter): Promise<SendResult> {
  const late = Promise.withResolvers<SendResult>();
  const timer = setTimeout(
    () => late.resolve({ ok: false, error: "Cloudflare did not take the email in time." }),
    BINDING_TIMEOUT_MS,
  );
  try {
    return await Promise.race([late.promise, binding.send(letter).then((): SendResult => ({ ok: true }))]);
  } catch (thrown) {
    return explainBindingError(thrown);
  } finally {
    clearTimeout(timer);
  }
}

/** The platform's own text is never passed on, because it quotes addresses. */
function explainBindingError(thrown: unknown): SendResult {
  const [code, text] = [valueAt(thrown, "code"), String(thrown)];
  const known = BINDING_ERRORS.get(code);
  if (known) return { ok: false, ...known };
  if (text.includes("Too many subrequests")) {
    return { ok: false, error: "There was no budget left to send this.", noBudget: true };
  }
  if (text.includes("not a verified address")) return { ok: false, error: UNVERIFIED_RECIPIENT };
  const named = typeof code === "string" && /^E_[A-Z_]{1,40}$/.test(code) ? ` (${code})` : "";
  return { ok: false, error: `Cloudflare did not send the email${named}. Check the account's Email Routing.` };
}
