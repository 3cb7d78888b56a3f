import { type HttpReply, jsonOf } from "../../net/outbound.ts";
import type { ChannelDefinition } from "../channel.ts";
import { groupIntoMessages } from "../grouping.ts";
import { SERVICE_HOSTS } from "../hosts.ts";
import { LINK_TEXT, linesOf, type Notice } from "../notice.ts";
import { type Diagnosis, postToTarget, valueAt, waitOf } from "../post.ts";
import { maskUrlTarget, prepareUrl } from "./url-target.ts";

const MAX_EMBEDS = 10;
const MAX_DESCRIPTION_LENGTH = 4096;
const MAX_TOTAL_LENGTH = 6000;

const UNKNOWN_WEBHOOK = 10015;
const INVALID_WEBHOOK_TOKEN = 50027;

const COLOURS = { critical: 0xd92d20, warning: 0xf79009, info: 0x2e90fa };

export const discord: ChannelDefinition = {
  help: {
    name: "Discord",
    steps: [
      "In the channel's settings, open Integrations, then Webhooks, and create one.",
      "Paste its URL here. To post in a thread, add ?thread_id= and the thread's id.",
    ],
    target: { label: "Webhook URL", placeholder: "https://discord.com/api/webhooks/…" },
    options: [],
  },
  messagesPerRun: 5,
  recognises: (url) => SERVICE_HOSTS.discord.includes(url.hostname) && /^\/api\/(v\d+\/)?webhooks\//.test(url.pathname),
  prepare: prepareUrl,
  mask: maskUrlTarget,

  compose: ({ target }, events, context) =>
    groupIntoMessages(events, context, {
      render: (notices) => notices.map(embedOf),
      fits: (embeds) =>
        embeds.length <= MAX_EMBEDS &&
        embeds.every(({ description }) => description.length <= MAX_DESCRIPTION_LENGTH) &&
        embeds.reduce((sum, { title, description }) => sum + title.length + description.length, 0) <= MAX_TOTAL_LENGTH,
      send(embeds) {
        const body = JSON.stringify({ embeds, allowed_mentions: { parse: [] } });
        return postToTarget(context, { url: endpointOf(target), body, diagnose });
      },
    }),
};

/** The link is not the embed's `url`, because Discord shows only one of several embeds that share theirs. */
function embedOf(notice: Notice) {
  const lines = linesOf(notice).map(escapeMarkdown);
  if (notice.link) lines.push(`[${LINK_TEXT}](${notice.link})`);
  return { title: escapeMarkdown(notice.title), description: lines.join("\n"), color: COLOURS[notice.severity] };
}

function escapeMarkdown(text: string): string {
  return text.replace(/[\\*_~`|<>#]|(?<=\])\(/g, "\\$&");
}

function endpointOf(target: string): string {
  const url = URL.parse(target);
  if (!url) return target;
  // These endings, copied from other tools' instructions, select other payload formats.
  url.pathname = url.pathname.replace(/\/(slack|github)\/?$/, "");
  // Without it Discord answers 204 even for a message that it then loses.
  url.searchParams.set("wait", "true");
  return url.href;
}

function diagnose(reply: HttpReply): Diagnosis {
  const json = jsonOf(reply);
  const code = valueAt(json, "code");
  if (code === UNKNOWN_WEBHOOK) return { advice: "The webhook has been deleted in Discord.", gone: true };
  if (code === INVALID_WEBHOOK_TOKEN) return { advice: "The URL's token is wrong; copy it again.", permanent: true };
  return { retryAfter: waitOf(valueAt(json, "retry_after")) };
}
