// The contract suite is only as strict as the simulated services are.
import { expect, it } from "vitest";
import { internet } from "../support/internet.ts";
import { CHANNELS } from "./samples.ts";

const TELEGRAM = "https://api.telegram.org/bot1:a/sendMessage";

const post = (url, body) => fetch(url, { method: "POST", body: JSON.stringify(body) });
const letters = (length) => "x".repeat(length);

const section = (length) => ({ type: "section", text: { type: "plain_text", text: letters(length) } });
const card = (length) => ({
  type: "message",
  attachments: [
    {
      contentType: "application/vnd.microsoft.card.adaptive",
      content: { type: "AdaptiveCard", version: "1.4", body: [{ type: "TextBlock", text: letters(length) }] },
    },
  ],
});
const alert = (length) => ({
  routing_key: letters(32),
  event_action: "trigger",
  payload: { summary: letters(length), source: "a", severity: "info" },
});

it.each([
  ["a Slack section", CHANNELS.slack.target, 3000, 400, (n) => ({ blocks: [section(n)] })],
  ["Slack's blocks", CHANNELS.slack.target, 50, 400, (n) => ({ blocks: Array(n).fill(section(1)) })],
  ["Discord's embeds", CHANNELS.discord.target, 10, 400, (n) => ({ embeds: Array(n).fill({ title: "a" }) })],
  [
    "Discord's text in all",
    CHANNELS.discord.target,
    2000,
    400,
    (n) => ({ embeds: [{ description: letters(4000) }, { description: letters(n) }] }),
  ],
  ["a Teams card", CHANNELS.teams.target, 24_000 - JSON.stringify(card(0)).length, 202, card],
  ["Telegram's text", TELEGRAM, 4096, 400, (n) => ({ chat_id: 1, text: letters(n) })],
  ["ntfy's bytes", "https://ntfy.sh/", 2048, 400, (n) => ({ topic: "a", message: "é".repeat(n) })],
  ["a PagerDuty summary", "https://events.pagerduty.com/v2/enqueue", 1024, 400, alert],
])("holds %s to its limit", async (_, url, limit, status, bodyOf) => {
  expect((await post(url, bodyOf(limit + 1))).status).toBe(status);
  expect(internet.receivers.received).toHaveLength(0);
  await post(url, bodyOf(limit));
  expect(internet.receivers.received).toHaveLength(1);
});

it("throttles a sender until the minute has passed", async () => {
  const send = async () => (await post(TELEGRAM, { chat_id: 1, text: "a" })).status;
  for (let sent = 0; sent < 20; sent++) expect(await send()).toBe(200);
  expect(await send()).toBe(429);
  internet.now += 60_000;
  expect(await send()).toBe(200);
});

it("takes a heartbeat ping", async () => {
  expect((await fetch("https://hc-ping.com/1234")).status).toBe(200);
  expect(internet.receivers.received).toMatchObject([{ url: "https://hc-ping.com/1234" }]);
});
