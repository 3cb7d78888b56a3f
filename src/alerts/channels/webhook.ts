import { Buffer } from "node:buffer";
import { createHmac, randomBytes } from "node:crypto";
import type { Event } from "../../lifecycle/events.ts";
import { type ChannelConfig, type ChannelDefinition, refuse, type SendContext, type SendResult } from "../channel.ts";
import { postToTarget } from "../post.ts";
import { bearerHeader, maskUrlTarget, prepareUrl } from "./url-target.ts";

const PREFIX = "whsec_";

/** One POST per event, signed as Standard Webhooks describes. */
export const webhook: ChannelDefinition = {
  help: {
    name: "Webhook",
    steps: [
      "Add your receiver's host to the webhook allowlist under Settings.",
      "Paste its HTTPS URL here.",
      "Copy the signing secret, which is shown once, and verify each request with a Standard Webhooks library.",
    ],
    target: { label: "URL", placeholder: "https://hooks.example.org/dropwatch" },
    options: [
      { key: "secret", label: "Signing secret", help: "Leave empty to have one generated.", secret: true },
      { key: "token", label: "Bearer token", help: "Sent in the Authorization header, if given.", secret: true },
    ],
  },
  messagesPerRun: 60,

  prepare(config, settings) {
    const given = config.options.secret;
    if (given && !keyOf(given)) {
      return refuse("options.secret", `A signing secret is ${PREFIX} followed by 24 to 64 bytes in base64.`);
    }
    const secret = given ?? PREFIX + Buffer.from(randomBytes(32)).toString("base64");
    const prepared = prepareUrl({ ...config, options: { ...config.options, secret } }, settings);
    return prepared.ok && !given ? { ...prepared, revealOnce: { secret } } : prepared;
  },
  mask: maskUrlTarget,

  // A program wants a name's events in the order in which they happened, so these are not sorted by urgency.
  compose: (config, events, context) =>
    events.map((event) => ({ eventIds: [event.id], send: () => send(config, event, context) })),
};

async function send({ target, options }: ChannelConfig, event: Event, context: SendContext): Promise<SendResult> {
  const key = keyOf(options.secret ?? "");
  if (!key) return { ok: false, error: "This channel has no signing secret. Save it again to get one." };
  const body = JSON.stringify(event);
  const timestamp = String(Math.floor(Date.now() / 1000));
  const signature = createHmac("sha256", key).update(`${event.id}.${timestamp}.${body}`).digest("base64");
  const headers = {
    "webhook-id": event.id,
    "webhook-timestamp": timestamp,
    "webhook-signature": `v1,${signature}`,
    ...bearerHeader(options.token),
  };
  return postToTarget(context, { url: target, body, headers });
}

function keyOf(secret: string): Uint8Array | null {
  const key = Buffer.from(secret.slice(PREFIX.length), "base64");
  // Decoding forgives stray characters, which a receiver's library would not.
  return PREFIX + key.toString("base64") === secret && key.length >= 24 && key.length <= 64 ? key : null;
}
