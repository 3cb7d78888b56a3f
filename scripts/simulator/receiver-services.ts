// Each service's documented format, limits and replies. The figures are stated here, not imported from the Worker,
// so that a wrong one there is caught.
import { z } from "zod";
import type { Received } from "./receivers.ts";

const MINUTE = 60_000;
const DAY = 86_400_000;

/** A service may answer with success and still show nothing. */
export interface Verdict {
  shown: boolean;
  response: Response;
}

type Judge = (message: Received, earlier: Received[]) => Verdict;

function answer(shown: boolean, status: number, body?: string | object, headers?: Record<string, string>): Verdict {
  const init = { status, headers };
  return { shown, response: typeof body === "object" ? Response.json(body, init) : new Response(body, init) };
}

function read<Schema extends z.ZodType>(schema: Schema, { body }: Received): z.infer<Schema> | undefined {
  try {
    return schema.safeParse(JSON.parse(body)).data;
  } catch {
    return undefined;
  }
}

/** The simulated clock stands still within a run, so a rate is enforced by the minute and not by the second. */
function isOverRate(message: Received, earlier: Received[], limit: number, window = MINUTE): boolean {
  return earlier.filter(({ at, url }) => url === message.url && at > message.at - window).length >= limit;
}

const text = (max: number) => z.string().min(1).max(max);
const bytesOf = (value: string) => new TextEncoder().encode(value).length;

const SlackSection = z.object({
  type: z.literal("section"),
  text: z.discriminatedUnion("type", [
    z.strictObject({ type: z.literal("plain_text"), text: text(3000), emoji: z.boolean().optional() }),
    z.strictObject({ type: z.literal("mrkdwn"), text: text(3000), verbatim: z.boolean().optional() }),
  ]),
});
const SlackMessage = z.object({ text: z.string().optional(), blocks: z.unknown().optional() });

const slack: Judge = (message, earlier) => {
  const body = read(SlackMessage, message);
  if (isOverRate(message, earlier, 60)) return answer(false, 429, "rate_limited", { "retry-after": "30" });
  if (!body) return answer(false, 400, "invalid_payload");
  if (!body.text && !body.blocks) return answer(false, 400, "no_text");
  const isValid = z.array(SlackSection).max(50).optional().safeParse(body.blocks).success;
  return isValid ? answer(true, 200, "ok") : answer(false, 400, "invalid_blocks");
};

const DiscordEmbed = z.object({ title: text(256).optional(), description: text(4096).optional() });
const DiscordMessage = z
  .object({ content: text(2000).optional(), embeds: z.array(DiscordEmbed).max(10).default([]) })
  .refine(({ content, embeds }) => content || embeds.length > 0)
  .refine(({ embeds }) => embeds.flatMap(({ title, description }) => [title, description]).join("").length <= 6000);

const discord: Judge = (message, earlier) => {
  if (isOverRate(message, earlier, 30)) {
    return answer(false, 429, { message: "You are being rate limited.", retry_after: 1.5, global: false });
  }
  if (!read(DiscordMessage, message)) return answer(false, 400, { message: "Invalid Form Body", code: 50035 });
  const waits = new URL(message.url).searchParams.get("wait") === "true";
  return waits ? answer(true, 200, { id: String(earlier.length + 1) }) : answer(true, 204);
};

const TeamsAttachment = z.object({
  contentType: z.literal("application/vnd.microsoft.card.adaptive"),
  content: z.object({ type: z.literal("AdaptiveCard"), version: z.string().regex(/^1\.[0-4]$/) }),
});
const TeamsMessage = z.object({ type: z.literal("message"), attachments: z.array(TeamsAttachment).min(1) });

/** 202 means only that the flow has started: a card that is malformed, too large or too soon is lost unseen. */
const teams: Judge = (message, earlier) => {
  const fits = bytesOf(message.body) <= 24_000 && !isOverRate(message, earlier, 25, 5 * MINUTE);
  return answer(fits && read(TeamsMessage, message) !== undefined, 202);
};

const TelegramMessage = z.object({
  chat_id: z.union([z.string().min(1), z.number()]),
  message_thread_id: z.int().optional(),
  text: text(4096),
});

const telegram: Judge = (message, earlier) => {
  const refuse = (code: number, description: string, parameters?: object) =>
    answer(false, code, { ok: false, error_code: code, description, parameters });
  if (!/\/bot\d+:[\w-]+\/sendMessage$/.test(message.url)) return refuse(404, "Not Found");
  if (isOverRate(message, earlier, 20)) return refuse(429, "Too Many Requests: retry after 35", { retry_after: 35 });
  return read(TelegramMessage, message) ? answer(true, 200, { ok: true }) : refuse(400, "Bad Request");
};

const NtfyMessage = z.object({
  topic: z.string().regex(/^[\w-]{1,64}$/),
  message: z.string().refine((message) => bytesOf(message) <= 4096),
  priority: z.int().min(1).max(5).optional(),
  click: z.url().optional(),
});

const ntfy: Judge = (message, earlier) => {
  if (isOverRate(message, earlier, 60)) return answer(false, 429, { code: 42901, http: 429 });
  if (isOverRate(message, earlier, 250, DAY)) return answer(false, 429, { code: 42908, http: 429 });
  // What is posted to a topic's own URL is shown as it is, JSON or not.
  const isValid = new URL(message.url).pathname !== "/" || read(NtfyMessage, message);
  return isValid ? answer(true, 200, { event: "message" }) : answer(false, 400, { http: 400 });
};

const PagerDutyEvent = z.object({
  routing_key: z.string().length(32),
  event_action: z.literal("trigger"),
  dedup_key: text(255).optional(),
  payload: z.object({
    summary: text(1024),
    source: z.string().min(1),
    severity: z.enum(["critical", "error", "warning", "info"]),
  }),
});

const pagerduty: Judge = (message, earlier) => {
  const event = bytesOf(message.body) <= 512_000 && read(PagerDutyEvent, message);
  if (isOverRate(message, earlier, 120)) return answer(false, 429, { status: "throttle exceeded" });
  if (!event) return answer(false, 400, { status: "invalid event", message: "Event object is invalid" });
  return answer(true, 202, { status: "success", dedup_key: event.dedup_key });
};

const ResendMail = z.object({
  from: z.string().includes("@"),
  to: z.array(z.string().includes("@")).min(1).max(50),
  subject: z.string().regex(/^.+$/),
  text: z.string().min(1),
});

const resend: Judge = (message, earlier) => {
  const { headers, url, at, body } = message;
  const refuse = (statusCode: number, name: string) => answer(false, statusCode, { statusCode, name });
  if (!headers["user-agent"]) return answer(false, 403, "error code: 1010");
  if (!/^Bearer \S+$/.test(headers.authorization ?? "")) return refuse(401, "missing_api_key");
  if (!read(ResendMail, message)) return refuse(400, "validation_error");

  const key = headers["idempotency-key"];
  if (key !== undefined && !text(256).safeParse(key).success) return refuse(400, "invalid_idempotency_key");
  const first = earlier.find(
    (sent) => key && sent.url === url && sent.headers["idempotency-key"] === key && sent.at > at - DAY,
  );
  if (first && first.body !== body) return refuse(409, "invalid_idempotent_request");
  if (first) return answer(false, 200, { id: String(earlier.indexOf(first)) });
  if (isOverRate(message, earlier, 100, DAY)) return refuse(429, "daily_quota_exceeded");
  return answer(true, 200, { id: String(earlier.length) });
};

export const SERVICES: { host: RegExp; judge: Judge }[] = [
  { host: /^hooks\.slack(-gov)?\.com$/, judge: slack },
  { host: /^((ptb|canary)\.)?discord(app)?\.com$/, judge: discord },
  { host: /\.environment\.api\.powerplatform\.com$/, judge: teams },
  { host: /^api\.telegram\.org$/, judge: telegram },
  { host: /^ntfy\.sh$/, judge: ntfy },
  { host: /^events\.(eu\.)?pagerduty\.com$/, judge: pagerduty },
  { host: /^api\.resend\.com$/, judge: resend },
];
