import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  CHANNEL_HELP,
  CHANNEL_TYPES,
  ChannelOptionsSchema,
  composeMessages,
  maskChannel,
  messagesPerRun,
  prepareChannel,
} from "../../src/alerts/channels/index.ts";
import { createOutbound } from "../../src/net/outbound.ts";
import { hurryDeadlines, internet, never } from "../support/internet.ts";
import {
  CHANNELS,
  configOf,
  contextWith,
  DASHBOARD,
  deliver,
  detailsWith,
  eventOf,
  everyEvent,
  prepare,
  SECRET,
  SETTINGS,
  shownText,
} from "./samples.ts";

const HOSTILE =
  '<!channel> @everyone <a href="https://evil.example/x">go</a> [go](https://evil.example) *b* evil。example\r\n' +
  "Bcc: thief@evil.example \u202e\u0000 evil.\u200bexample \ud800";

const burst = (count) => Array.from({ length: count }, (_, n) => eventOf("available", { fqdn: `squat-${n}-x.com` }));

/** Sends as the outbox does: so many messages a run, a run a minute, until every event is out. */
async function drain(type, events) {
  const config = configOf(type);
  const sent = [];
  while (sent.length < events.length) {
    const context = contextWith();
    const waiting = events.filter(({ id }) => !sent.includes(id));
    const messages = composeMessages(type, config, waiting, context).slice(0, messagesPerRun(type));
    expect(messages.length).toBeGreaterThan(0);
    const before = internet.receivers.received.length;
    for (const message of messages) {
      expect(await message.send()).toEqual({ ok: true });
      sent.push(...message.eventIds);
    }
    expect(internet.receivers.received.length - before).toBe(messages.length);
    expect(context.outbound.spent()).toBe(messages.length);
    internet.now += 60_000;
  }
  expect(sent.toSorted()).toEqual(events.map(({ id }) => id).toSorted());
}

async function failureOf(type, fault) {
  internet.receivers.fault = fault;
  const [result] = await deliver(type, [eventOf()]);
  expect(result.ok).toBe(false);
  expect(result.error).not.toContain(SECRET);
  return result;
}

describe.each(CHANNEL_TYPES)("a %s channel", (type) => {
  it("delivers every kind of event", async () => {
    await drain(type, everyEvent("Harbour Names"));
    expect(shownText()).not.toMatch(/undefined|\bnull\b|NaN|\[object/);
  });

  it("delivers a burst of 300 within the service's limits, with every name in exactly one message", async () => {
    const events = burst(300);
    await drain(type, events);
    for (const { fqdn } of events) {
      expect(internet.receivers.received.filter(({ body }) => body.includes(fqdn.split(".")[0]))).toHaveLength(1);
    }
  });

  it("delivers events whose text is far too long for one message", async () => {
    const long = "&*<.語😀".repeat(900);
    const fqdn = `${"a.".repeat(124)}a.com`;
    await drain(type, everyEvent(long, { fqdn, label: long, tags: [long] }));
  });

  it("delivers whatever text it is given", async () => {
    const text = fc.oneof(fc.string({ unit: "binary", maxLength: 2000, size: "max" }), fc.string());
    const sample = fc.record({ name: fc.constantFrom(...Object.keys(detailsWith(""))), detail: text, label: text });
    const samples = await fc.sample(sample, { seed: 1, numRuns: 60 });
    await drain(
      type,
      samples.map(({ name, detail, label }) => eventOf(name, { details: detailsWith(detail)[name], label })),
    );
  });

  it("delivers an event that it has no wording for", async () => {
    await drain(type, [{ ...eventOf(), event: "transferred", summary: "The name has been transferred" }]);
    expect(shownText()).toContain("The name has been transferred");
  });

  it("sends nothing when there is nothing to say", () => {
    expect(composeMessages(type, configOf(type), [], contextWith())).toEqual([]);
  });

  it.each([500, 503, 408])("leaves a message to be tried again after HTTP %i", async (status) => {
    const result = await failureOf(type, () => new Response("<html>", { status }));
    expect(result).toMatchObject({ error: expect.stringContaining(String(status)), permanent: false, gone: false });
  });

  it("passes on how long a 429 asks it to wait", async () => {
    const result = await failureOf(type, () => new Response("", { status: 429, headers: { "retry-after": "90" } }));
    expect(result).toMatchObject({ retryAfter: 90_000, permanent: false });
  });

  it("treats a redirect as a failure, and does not follow it", async () => {
    const result = await failureOf(type, () => Response.redirect("https://elsewhere.example.org/", 307));
    expect(result.error).toContain("Redirects are not followed");
    expect(internet.contacted).toHaveLength(1);
  });

  it("reports a 410 as gone", async () => {
    expect(await failureOf(type, () => new Response("", { status: 410 }))).toMatchObject({ gone: true });
  });

  it.each([400, 401, 403, 404, 429])("repeats nothing from an HTTP %i reply that echoes the secret", async (status) => {
    const echo = {
      message: SECRET,
      error: SECRET,
      name: SECRET,
      code: SECRET,
      description: SECRET,
      parameters: SECRET,
    };
    await failureOf(type, () => Response.json(echo, { status }));
    await failureOf(type, () => new Response(SECRET, { status }));
  });

  it("reports a broken connection without the platform's text", async () => {
    const result = await failureOf(type, (url) => Promise.reject(new Error(`Lost ${url} ${SECRET}`)));
    expect(result.error).toContain("could not be reached");
  });

  it("gives up on a receiver that never answers", async () => {
    hurryDeadlines();
    expect((await failureOf(type, never)).error).toContain("did not answer");
  });

  it("counts a message as sent however much the receiver says in reply", async () => {
    internet.receivers.fault = () => new Response("x".repeat(2_000_000));
    expect(await deliver(type, [eventOf()])).toEqual([{ ok: true }]);
  });

  it("says so when the run has no budget left", async () => {
    const context = contextWith({}, { outbound: createOutbound(0) });
    expect(await deliver(type, [eventOf()], { context })).toMatchObject([{ ok: false, noBudget: true }]);
    expect(internet.contacted).toEqual([]);
  });

  it("is shown without its target or keys", () => {
    const config = configOf(type);
    const shown = JSON.stringify(maskChannel(type, config));
    expect(JSON.stringify(config)).toContain(SECRET);
    expect(shown).not.toMatch(new RegExp(`${SECRET}|whsec_`));
  });

  it("refuses its masked form, so that a form sent back unchanged cannot break it", () => {
    expect(prepare(type, { target: maskChannel(type, configOf(type)).target })).toMatchObject({ field: "target" });
  });

  it("is unchanged by being saved again", () => {
    const config = configOf(type);
    expect(ChannelOptionsSchema.parse(config.options)).toEqual(config.options);
    expect(prepareChannel({ type, ...config }, SETTINGS)).toEqual({ ok: true, type, config });
  });

  it.each(["", " ", `not a target ${SECRET}`, `http://${SECRET}`, "x".repeat(5000)])(
    "refuses bad target %#",
    (target) => {
      const refusal = prepare(type, { target });
      expect(refusal).toMatchObject({ ok: false, field: "target" });
      expect(refusal.message).not.toContain(SECRET);
    },
  );

  it("refuses another type's option, and takes an empty one as absent", () => {
    const key = CHANNEL_HELP[type].options.some(({ key }) => key === "cc") ? "region" : "cc";
    const { options } = CHANNELS[type];
    expect(prepare(type, { options: { ...options, [key]: "eu" } })).toMatchObject({ field: `options.${key}` });
    expect(prepare(type, { options: { ...options, [key]: " " } }).ok).toBe(true);
  });
});

describe.each(CHANNEL_TYPES.filter((type) => type !== "email"))("the allowlist, for a %s channel", (type) => {
  const elsewhere = { webhookHostAllowlist: ["other.example.org"] };

  it("is checked on save", () => {
    expect(prepare(type, {}, elsewhere).message).toContain("is not on the webhook allowlist");
  });

  it("is checked again on send, and the message can be tried again", async () => {
    const results = await deliver(type, [eventOf()], { context: contextWith(elsewhere) });
    expect(results).toEqual([{ ok: false, error: expect.stringContaining("allowlist") }]);
    expect(internet.contacted).toEqual([]);
  });

  it("by default has the host if it is a built-in service's", () => {
    expect(prepare(type, {}, { webhookHostAllowlist: null }).ok).toBe(type !== "webhook");
  });
});

describe.each(CHANNEL_TYPES.filter((type) => type !== "webhook"))("a %s message, which people read", (type) => {
  it("says what happened, to which name and client, when, and what to do, and links to the dashboard", async () => {
    await deliver(type, [eventOf()]);
    const parts = [
      "examp1e[.]com is not registered",
      "Phishing case",
      "acme",
      "2027-01-11 12:00 UTC",
      "register it now",
    ];
    for (const part of [...parts, `${DASHBOARD}/#/domains/examp1e.com`]) expect(shownText()).toContain(part);
  });

  it("has no link while the dashboard's address is unknown", async () => {
    await deliver(type, [eventOf()], { context: contextWith({ dashboardUrl: null }) });
    expect(shownText()).toContain("examp1e[.]com");
    expect(shownText()).not.toMatch(/:\/\/|#\/domains|Open in/);
  });

  it("makes no live link, mention or new line of a stranger's text", async () => {
    await drain(type, everyEvent(HOSTILE, { fqdn: "evil.example", label: HOSTILE, tags: [HOSTILE] }));
    const text = shownText().replaceAll(`${DASHBOARD}/#/domains/evil.example`, "").replaceAll(DASHBOARD, "");
    expect(text).toContain("thief@evil[.]example");
    expect(text).not.toMatch(/[.。]\u200b?example(?!\.org)|192\.0|:\/\/|@everyone|^Bcc|\u202e/m);
    expect(text).not.toContain("\u0000");
    expect(text.isWellFormed()).toBe(true);
  });

  it("puts the most urgent first", () => {
    const events = ["renewed", "pendingDelete", "reregistered", "available"].map((name) => eventOf(name));
    const ids = composeMessages(type, configOf(type), events, contextWith()).flatMap(({ eventIds }) => eventIds);
    expect(ids).toEqual(events.map(({ id }) => id).toReversed());
  });

  it("groups a few events into one message, unless each is to page someone", () => {
    expect(composeMessages(type, configOf(type), burst(5), contextWith())).toHaveLength(type === "pagerduty" ? 5 : 1);
  });

  it("abridges nothing in a burst", async () => {
    await drain(type, burst(120));
    expect(shownText().match(/Next: If you want the name.*someone else does\./g).length).toBeGreaterThanOrEqual(120);
    expect(shownText()).not.toContain("Too long");
  });

  it("says so when one event is too long for any message, and keeps the advice and the link", async () => {
    const after = Array.from({ length: 20_000 }, (_, n) => `name-server-${n}.example.net`);
    await drain(type, [eventOf("nameserversChanged", { details: { before: [], after } })]);
    for (const part of [
      "name-server-20[.]",
      "Too long for this service",
      "acme",
      "Next: Check whether",
      "#/domains/",
    ]) {
      expect(shownText()).toContain(part);
    }
  });
});
