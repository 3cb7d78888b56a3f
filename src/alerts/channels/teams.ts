import { type ChannelDefinition, refuse } from "../channel.ts";
import { groupIntoMessages } from "../grouping.ts";
import { SERVICE_HOSTS } from "../hosts.ts";
import { LINK_TEXT, linesOf, type Notice, subjectOf } from "../notice.ts";
import { postToTarget } from "../post.ts";
import { matchesHost } from "../targets.ts";
import { byteLength } from "../text.ts";
import { maskUrlTarget, prepareUrl } from "./url-target.ts";

/** Teams allows about 28 KB after its own additions, and drops a larger card after it has answered 202. */
const MAX_BYTES = 20_000;

const RETIRED_CONNECTORS = "*.webhook.office.com";

const COLOURS = { critical: "Attention", warning: "Warning", info: "Default" };

export const teams: ChannelDefinition = {
  help: {
    name: "Microsoft Teams",
    steps: [
      "In the channel's menu, open Workflows and choose the template that posts webhook alerts to a channel.",
      "Save the workflow and paste its whole URL here.",
      "Send a test and look for it in Teams, which accepts a message before it tries to post it.",
    ],
    target: { label: "Workflow URL", placeholder: "https://….environment.api.powerplatform.com/powerautomate/…" },
    options: [],
  },
  // The flow bot posts 25 messages in 5 minutes.
  messagesPerRun: 4,
  recognises: (url) => [...SERVICE_HOSTS.teams, RETIRED_CONNECTORS].some((glob) => matchesHost(glob, url.hostname)),

  prepare(config, settings) {
    if (!matchesHost(RETIRED_CONNECTORS, URL.parse(config.target)?.hostname ?? "")) return prepareUrl(config, settings);
    return refuse("target", "Microsoft has retired Office 365 connectors. Create a workflow in Teams and use its URL.");
  },
  mask: maskUrlTarget,

  compose: ({ target }, events, context) =>
    groupIntoMessages(events, context, {
      render: (notices) => JSON.stringify(messageOf(notices)),
      fits: (body) => byteLength(body) <= MAX_BYTES,
      send: (body) => postToTarget(context, { url: target, body }),
    }),
};

function messageOf(notices: Notice[]) {
  const content = {
    type: "AdaptiveCard",
    // Workflows fail on later versions.
    version: "1.4",
    msteams: { width: "Full" },
    body: notices.map(containerOf),
  };
  const attachments = [{ contentType: "application/vnd.microsoft.card.adaptive", content }];
  return { type: "message", summary: subjectOf(notices), attachments };
}

function containerOf(notice: Notice, index: number) {
  const items: object[] = [
    paragraph(notice.title, { weight: "Bolder", color: COLOURS[notice.severity] }),
    ...linesOf(notice).map((line) => paragraph(line)),
  ];
  if (notice.link) items.push({ type: "TextBlock", text: `[${LINK_TEXT}](${notice.link})`, spacing: "Small" });
  return { type: "Container", separator: index > 0, items };
}

/** A TextRun, unlike a TextBlock, is not read as Markdown. */
function paragraph(text: string, style?: object) {
  return { type: "RichTextBlock", spacing: "None", inlines: [{ type: "TextRun", text, ...style }] };
}
