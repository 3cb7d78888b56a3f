import { type HttpReply, jsonOf } from "../../net/outbound.ts";
import { type ChannelDefinition, refuse } from "../channel.ts";
import { groupIntoMessages } from "../grouping.ts";
import { SERVICE_HOSTS } from "../hosts.ts";
import { dashboardLink, linesOf, type Notice, plainText, subjectOf } from "../notice.ts";
import { type Diagnosis, postToTarget, valueAt } from "../post.ts";
import { byteLength } from "../text.ts";
import { bearerHeader, maskUrlTarget, prepareUrl } from "./url-target.ts";

/** ntfy's limit is 4,096 bytes of text, and push services carry about as much for a whole notification. */
const MAX_BYTES = 3800;

const DAILY_QUOTA_REACHED = 42908;

const PRIORITIES = { critical: 5, warning: 4, info: 3 };

export const ntfy: ChannelDefinition = {
  help: {
    name: "ntfy",
    steps: [
      "Subscribe to a topic in the ntfy app. Choose a name that nobody can guess.",
      "Paste the topic's URL here. For your own server, add its host to the webhook allowlist first.",
      "Prefer a paid or self-hosted server: free ntfy.sh limits each IP address, and Workers share theirs.",
    ],
    target: { label: "Topic URL", placeholder: "https://ntfy.sh/your-topic" },
    options: [{ key: "token", label: "Access token", help: "For a protected topic or a paid plan.", secret: true }],
  },
  // After a first burst, one message every 5 seconds.
  messagesPerRun: 10,
  recognises: (url) => SERVICE_HOSTS.ntfy.includes(url.hostname),

  prepare(config, settings) {
    const prepared = prepareUrl(config, settings);
    if (!prepared.ok || partsOf(prepared.config.target).topic) return prepared;
    return refuse("target", "The URL must end with the topic: up to 64 letters, digits, hyphens and underscores.");
  },
  mask: maskUrlTarget,

  compose({ target, options }, events, context) {
    const { server, topic } = partsOf(target);
    return groupIntoMessages(events, context, {
      render: (notices) => JSON.stringify({ topic, ...contentOf(notices, context.settings.dashboardUrl) }),
      fits: (body) => byteLength(body) <= MAX_BYTES,
      send: (body) => postToTarget(context, { url: server, body, headers: bearerHeader(options.token), diagnose }),
    });
  },
};

/** JSON is published to the server's root, with the topic inside it. A query may carry ntfy's `auth`. */
function partsOf(target: string): { server: string; topic?: string } {
  const [, root = "", topic, query = ""] = target.match(/^(https:\/\/[^?]+\/)([\w-]{1,64})\/?(\?.*)?$/) ?? [];
  return { server: root + query, topic };
}

function contentOf(notices: Notice[], dashboardUrl: string | null) {
  const [first] = notices;
  const only = notices.length === 1 ? first : undefined;
  return {
    title: subjectOf(notices),
    message: only ? linesOf(only).join("\n") : notices.map(plainText).join("\n\n"),
    priority: PRIORITIES[first?.severity ?? "info"],
    click: only?.link ?? dashboardLink(dashboardUrl, null) ?? undefined,
  };
}

function diagnose(reply: HttpReply): Diagnosis | undefined {
  if (valueAt(jsonOf(reply), "code") !== DAILY_QUOTA_REACHED) return undefined;
  return { advice: "The daily quota is used up. On free ntfy.sh, Workers share it; use a paid or self-hosted server." };
}
