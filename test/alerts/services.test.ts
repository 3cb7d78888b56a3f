import { describe, expect, it } from "vitest";
import { internet } from "../support/internet.ts";
import { bodies, CHANNELS, configOf, DASHBOARD, deliver, eventOf, prepare, SECRET } from "./samples.ts";

const LINK = `${DASHBOARD}/#/domains/examp1e.com`;
const MARKUP = "<!channel> & *bold* [a](b)";

const sentTo = () => internet.receivers.received[0].url;
const send = (type, input) => deliver(type, [eventOf()], { config: configOf(type, input) });

async function resultOf(type, status, body) {
  internet.receivers.fault = () => new Response(typeof body === "string" ? body : JSON.stringify(body), { status });
  return (await deliver(type, [eventOf()]))[0];
}

describe("a URL given as a generic webhook", () => {
  const key = CHANNELS.pagerduty.target;

  it.each([
    ["slack", CHANNELS.slack.target],
    ["slack", "https://HOOKS.slack.com./services/T0/B0/x"],
    ["discord", CHANNELS.discord.target],
    ["discord", "https://canary.discord.com/api/v10/webhooks/1/x"],
    ["teams", CHANNELS.teams.target],
    ["ntfy", CHANNELS.ntfy.target],
    ["telegram", `https://api.telegram.org/bot${CHANNELS.telegram.target}/sendMessage?chat_id=42`],
    ["pagerduty", `https://events.eu.pagerduty.com/integration/${key}/enqueue`],
  ])("becomes %s, and works: %s", async (type, target) => {
    const prepared = prepare("webhook", { target, options: { secret: `whsec_${"A".repeat(32)}` } });
    expect(prepared).toMatchObject({ type });
    expect(prepared.config.options.secret).toBeUndefined();
    expect(await deliver(type, [eventOf()], prepared)).toEqual([{ ok: true }]);
    expect(new URL(sentTo()).hostname).toBe(new URL(target).hostname.replace(/\.$/, ""));
  });

  it.each([
    "https://hooks.slack.com/triggers/T0/1/x",
    "https://hooks.slack.com.example.org/services/T0/B0/x",
    "https://example.org/discord.com/api/webhooks/1/x",
  ])("stays one: %s", (target) => {
    expect(prepare("webhook", { target })).toMatchObject({ type: "webhook" });
  });
});

describe("Slack", () => {
  it("gets other people's text in a plain section, with its control characters escaped", async () => {
    await deliver("slack", [eventOf("available", { label: MARKUP })]);
    const [heading, section] = bodies()[0].blocks;
    expect(heading.text.text).toContain(`<${LINK}|Not registered: examp1e[.]com>`);
    expect(section.text).toMatchObject({ type: "plain_text", text: expect.stringContaining("&lt;!channel&gt; &amp;") });
  });

  it("is not retried once it says that the hook is disabled", async () => {
    expect(await resultOf("slack", 404, "no_service")).toMatchObject({ permanent: true });
    expect(await resultOf("slack", 404, "<html>Not found</html>")).toMatchObject({ permanent: false });
  });
});

describe("Discord", () => {
  it("is asked to confirm the message, in the thread that was chosen and in its own format", async () => {
    await send("discord", { target: "https://discord.com/api/webhooks/1/x/slack?thread_id=7&wait=false" });
    expect(sentTo()).toBe("https://discord.com/api/webhooks/1/x?thread_id=7&wait=true");
  });

  it("gets no mentions, no live Markdown, and no embed URL that would merge two alerts", async () => {
    await deliver("discord", [eventOf("available", { label: MARKUP })]);
    const [{ embeds, allowed_mentions }] = bodies();
    expect(allowed_mentions).toEqual({ parse: [] });
    expect(embeds[0].description).toContain(String.raw`\<!channel\> & \*bold\* [a]\(b)`);
    expect(embeds[0].url).toBeUndefined();
  });

  it("states its wait in fractional seconds, or not at all when it bans a shared address", async () => {
    expect(await resultOf("discord", 429, { retry_after: 2.25 })).toMatchObject({ retryAfter: 2250 });
    expect(await resultOf("discord", 429, "error code: 1015")).toMatchObject({ retryAfter: undefined, gone: false });
  });

  it("is given up only when it says that the webhook is unknown", async () => {
    expect(await resultOf("discord", 404, { code: 10015 })).toMatchObject({ gone: true });
    expect(await resultOf("discord", 404, "")).toMatchObject({ gone: false });
  });
});

describe("Teams", () => {
  it("gets other people's text only where Markdown is not read", async () => {
    await deliver("teams", [eventOf("available", { label: MARKUP })]);
    const { items } = bodies()[0].attachments[0].content.body[0];
    expect(items.filter(({ type }) => type === "TextBlock")).toMatchObject([{ text: `[Open in Dropwatch](${LINK})` }]);
    expect(items.flatMap(({ inlines = [] }) => inlines)).toContainEqual({
      type: "TextRun",
      text: expect.stringContaining(MARKUP),
    });
  });

  it("keeps the signed query exactly as it was given", async () => {
    const query = "?api-version=1&sp=%2Ftriggers%2Fmanual%2Frun&sv=1.0&sig=a-b_C";
    await send("teams", { target: `https://d0.1.environment.api.powerplatform.com:443/invoke${query}` });
    expect(sentTo()).toBe(`https://d0.1.environment.api.powerplatform.com/invoke${query}`);
  });

  it.each(["teams", "webhook"])("explains that a retired connector cannot be a %s channel", (type) => {
    expect(prepare(type, { target: "https://acme.webhook.office.com/webhookb2/1" }).message).toContain("retired");
  });
});

describe("Telegram", () => {
  it("gets plain text in the chosen topic, with no preview", async () => {
    await send("telegram", { options: { chatId: "-1001", threadId: "7" } });
    expect(bodies()).toEqual([
      { chat_id: "-1001", message_thread_id: 7, text: expect.any(String), link_preview_options: { is_disabled: true } },
    ]);
  });

  it.each([
    [{}, "options.chatId"],
    [{ chatId: "my chat" }, "options.chatId"],
    [{ chatId: "1", threadId: "general" }, "options.threadId"],
  ])("refuses the options %j", (options, field) => {
    expect(prepare("telegram", { options })).toMatchObject({ ok: false, field });
  });

  it("states its wait, and a group's new id, in the body", async () => {
    expect(await resultOf("telegram", 429, { parameters: { retry_after: 35 } })).toMatchObject({ retryAfter: 35_000 });
    expect((await resultOf("telegram", 400, { parameters: { migrate_to_chat_id: -1009 } })).error).toContain("-1009");
  });
});

describe("ntfy", () => {
  it("gets JSON at the server's root, with the token, a priority and a link", async () => {
    await send("ntfy", { target: "https://push.example.org:8443/ntfy/drops/?auth=abc" });
    expect(sentTo()).toBe("https://push.example.org:8443/ntfy/?auth=abc");
    expect(internet.receivers.received[0].headers.authorization).toContain(`Bearer ${SECRET}`);
    expect(bodies()).toMatchObject([{ topic: "drops", priority: 5, click: LINK }]);
  });

  it.each(["https://ntfy.sh", "https://ntfy.sh/a.b", `https://ntfy.sh/${"a".repeat(65)}`])("refuses %s", (target) => {
    expect(prepare("ntfy", { target }).message).toContain("topic");
  });

  it("refuses a token that could not be sent as a header", () => {
    expect(prepare("ntfy", { options: { token: "a\r\nx-evil: 1" } })).toMatchObject({ field: "options.token" });
  });

  it("explains the shared daily quota", async () => {
    expect((await resultOf("ntfy", 429, { code: 42908 })).error).toContain("self-hosted");
  });
});

describe("PagerDuty", () => {
  it("gets one key for an event however often it is sent, and another for a second drop", async () => {
    const [first, second] = [eventOf(), eventOf()];
    for (const event of [first, first, second]) await deliver("pagerduty", [event]);
    expect(bodies().map(({ dedup_key }) => dedup_key)).toEqual([first.id, first.id, second.id]);
  });

  it("gets a severity that depends on whose name it is", async () => {
    for (const purpose of ["own", "watch"]) await deliver("pagerduty", [eventOf("hold", { purpose })]);
    expect(bodies().map(({ payload }) => payload.severity)).toEqual(["critical", "info"]);
  });

  it("is reached in the account's region", async () => {
    await send("pagerduty", { options: { region: "EU" } });
    expect(sentTo()).toBe("https://events.eu.pagerduty.com/v2/enqueue");
    expect(prepare("pagerduty", { options: { region: "asia" } })).toMatchObject({ field: "options.region" });
  });

  it("is not retried after a 400", async () => {
    expect(await resultOf("pagerduty", 400, {})).toMatchObject({ permanent: true });
  });
});
