import { type HttpReply, textOf } from "../../net/outbound.ts";
import type { ChannelDefinition } from "../channel.ts";
import { groupIntoMessages } from "../grouping.ts";
import { SERVICE_HOSTS } from "../hosts.ts";
import { linesOf, type Notice, subjectOf } from "../notice.ts";
import { type Diagnosis, postToTarget } from "../post.ts";
import { escapeMarkup } from "../text.ts";
import { maskUrlTarget, prepareUrl } from "./url-target.ts";

const MAX_BLOCKS = 50;
const MAX_SECTION_LENGTH = 3000;
/** Slack documents no limit on a whole message; this stays well within what it shows unfolded. */
const MAX_MESSAGE_LENGTH = 12_000;

const ICONS = { critical: ":red_circle:", warning: ":large_orange_circle:", info: ":large_blue_circle:" };

const REMOVED = "The webhook has been removed or disabled in Slack. Create a new one.";
const FINAL_ERRORS = new Map([
  ["invalid_token", REMOVED],
  ["no_service", REMOVED],
  ["no_active_hooks", REMOVED],
  ["team_disabled", "The Slack workspace is no longer active."],
  ["channel_is_archived", "The Slack channel has been archived."],
  ["channel_not_found", "The Slack channel no longer exists."],
  ["invalid_payload", "Slack could not read the message."],
  ["no_text", "Slack found no text in the message."],
]);

export const slack: ChannelDefinition = {
  help: {
    name: "Slack",
    steps: [
      "At api.slack.com/apps, create an app in your workspace and turn on Incoming Webhooks.",
      "Add a webhook for the channel that should get alerts.",
      "Paste its URL here.",
    ],
    target: { label: "Webhook URL", placeholder: "https://hooks.slack.com/services/…" },
    options: [],
  },
  // One message a second, with short bursts allowed.
  messagesPerRun: 4,
  // Workflow triggers live on the same host, and take any JSON but not a message.
  recognises: (url) => SERVICE_HOSTS.slack.includes(url.hostname) && url.pathname.startsWith("/services/"),
  prepare: prepareUrl,
  mask: maskUrlTarget,

  compose: ({ target }, events, context) =>
    groupIntoMessages(events, context, {
      render: (notices) => ({
        text: escapeMarkup(subjectOf(notices)),
        blocks: notices.flatMap(blocksOf),
        unfurl_links: false,
      }),
      fits: (message) =>
        message.blocks.length <= MAX_BLOCKS &&
        message.blocks.every(({ text }) => text.text.length <= MAX_SECTION_LENGTH) &&
        JSON.stringify(message).length <= MAX_MESSAGE_LENGTH,
      send: (message) => postToTarget(context, { url: target, body: JSON.stringify(message), diagnose }),
    }),
};

/** Slack's markup has no escape for `*` or `_`, so other people's text goes in a plain section. */
function blocksOf(notice: Notice) {
  const title = escapeMarkup(notice.title);
  const heading = `${ICONS[notice.severity]} *${notice.link ? `<${notice.link}|${title}>` : title}*`;
  return [
    { type: "section", text: { type: "mrkdwn", text: heading, verbatim: true } },
    { type: "section", text: { type: "plain_text", text: escapeMarkup(linesOf(notice).join("\n")), emoji: false } },
  ];
}

function diagnose(reply: HttpReply): Diagnosis | undefined {
  const advice = FINAL_ERRORS.get(textOf(reply).trim());
  return advice ? { advice, permanent: true } : undefined;
}
