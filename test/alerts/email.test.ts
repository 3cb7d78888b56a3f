import { env } from "cloudflare:workers";
import { describe, expect, it } from "vitest";
import { canSendMail, sendMail } from "../../src/alerts/mail.ts";
import { hurryDeadlines, internet, never } from "../support/internet.ts";
import { bodies, configOf, contextWith, deliver, eventOf, everyEvent, prepare, SETTINGS } from "./samples.ts";

const MAIL = { to: ["ops@example.org"], subject: "Hello", text: "Some text" };

describe("the send_email binding", () => {
  const withBinding = (send) => contextWith({ resendApiKey: null }, { env: { EMAIL: { send } } });
  const failing = (message, code) => withBinding(() => Promise.reject(Object.assign(new Error(message), { code })));

  it("accepts an alert with several recipients and a copy", async () => {
    const letters = [];
    const context = withBinding((letter) => letters.push(letter) && env.EMAIL.send(letter));
    const config = configOf("email", { target: "a@example.org; b@example.org", options: { cc: "c@example.org" } });
    expect(await deliver("email", everyEvent("Café\r\nBcc: x"), { config, context })).toEqual([{ ok: true }]);
    expect(letters).toMatchObject([
      { from: "watch@example.org", to: ["a@example.org", "b@example.org"], cc: ["c@example.org"] },
    ]);
    expect(internet.contacted).toEqual([]);
  });

  it.each([
    ["E_SENDER_NOT_VERIFIED", "ops@example.org", /sender's domain/],
    ["E_RECIPIENT_NOT_ALLOWED", "ops@example.org", /verified destination/],
    [undefined, "ops@example.org: destination address is not a verified address", /verified destination/],
    ["E_DAILY_LIMIT_EXCEEDED", "ops@example.org", /quota/],
    ["E_SOMETHING_NEW", "ops@example.org", /E_SOMETHING_NEW/],
    ["ops@example.org", "ops@example.org", /did not send/],
  ])("explains %s without the address, and leaves the mail to be tried again", async (code, message, explanation) => {
    const result = await sendMail(failing(message, code), MAIL);
    expect(result).toEqual({ ok: false, error: expect.stringMatching(explanation) });
    expect(result.error).not.toContain("ops@");
  });

  it("tells a spent budget from a failure", async () => {
    expect(await sendMail(failing("Too many subrequests."), MAIL)).toMatchObject({ noBudget: true });
  });

  it("cannot hold up a run", async () => {
    hurryDeadlines();
    expect(await sendMail(withBinding(never), MAIL)).toMatchObject({ error: expect.stringContaining("in time") });
  });
});

describe("Resend", () => {
  it("sends a retried mail once", async () => {
    const events = [eventOf()];
    expect([...(await deliver("email", events)), ...(await deliver("email", events))]).toEqual([
      { ok: true },
      { ok: true },
    ]);
    expect(bodies()).toHaveLength(1);
  });

  it("still sends a mail that has changed since the first attempt, or that goes to another channel", async () => {
    const events = [eventOf()];
    await deliver("email", events);
    await deliver("email", events, { context: contextWith({ dashboardUrl: "https://new.example.org" }) });
    await deliver("email", events, { config: configOf("email", { target: "other@example.org" }) });
    expect(bodies()).toHaveLength(3);
  });

  it("sends two events that read the same as two mails", async () => {
    for (const event of [eventOf(), eventOf()]) await deliver("email", [event]);
    expect(bodies()).toHaveLength(2);
  });

  it("gets a subject of one line", async () => {
    await sendMail(contextWith(), { ...MAIL, subject: "Hello\r\nBcc: thief@example.net" });
    expect(bodies()).toMatchObject([{ subject: "Hello Bcc: thief@example.net" }]);
  });
});

it.each([
  [{ alertFromAddress: null }, env, /sender address/],
  [{ resendApiKey: null }, {}, /no send_email binding/],
])("says what is missing when it cannot send mail: %j", async (settings, env, explanation) => {
  const context = contextWith(settings, { env });
  expect(canSendMail(env, context.settings)).toBe(false);
  expect((await sendMail(context, MAIL)).error).toMatch(explanation);
});

it("can send mail with either the binding or a Resend key", () => {
  expect(canSendMail({}, SETTINGS)).toBe(true);
  expect(canSendMail(env, { ...SETTINGS, resendApiKey: null })).toBe(true);
});

it("keeps a label as text in the HTML part", async () => {
  await deliver("email", [eventOf("available", { label: "<img src=x> & co" })]);
  expect(bodies()[0].html).toContain("&lt;img src=x&gt; &amp; co");
});

describe("recipients", () => {
  it("are each kept once", () => {
    const input = { target: "a@example.org,, o'b+x@example.xn--p1ai, a@example.org", options: { cc: "a@example.org" } };
    expect(configOf("email", input)).toEqual({ target: "a@example.org, o'b+x@example.xn--p1ai", options: {} });
  });

  it.each([
    [{ target: "a@example.org, b" }, "target", /Address 2/],
    [{ target: "a@example.org\r\nBcc: b@example.org" }, "target", /Address 1/],
    [{ target: "Ops <a@example.org>" }, "target", /plain/],
    [{ options: { cc: "c@localhost" } }, "options.cc", /Address 1/],
    [{ target: Array.from({ length: 50 }, (_, n) => `a${n}@example.org`).join() }, "target", /at most 50/],
  ])("are refused with the cause: %#", (input, field, message) => {
    expect(prepare("email", input)).toEqual({ ok: false, field, message: expect.stringMatching(message) });
  });
});

describe("a reminder template", () => {
  const options = { subject: "Renew $domain by $expiration", body: "Dear <client>,\n$domain ends on $expiration. $5" };
  const send = (...events) => deliver("email", events, { config: configOf("email", { options }) });
  const reminder = (fqdn, date, purpose = "own") =>
    eventOf("expiring", {
      fqdn,
      purpose,
      details: { expiresAt: `${date}T00:00:00.000Z`, daysLeft: 30, verified: true },
    });

  it("takes the place of the subject and the text", async () => {
    await send(reminder("acme.com", "2027-02-10"));
    expect(bodies()).toMatchObject([
      {
        subject: "Renew acme.com by 2027-02-10",
        text: "Dear <client>,\nacme.com ends on 2027-02-10. $5",
        html: expect.stringContaining("Dear &lt;client&gt;,<br>"),
      },
    ]);
  });

  it("is filled once for each name, under a subject that names the first to expire", async () => {
    await send(reminder("late.com", "2027-02-10"), reminder("early.com", "2027-02-09"));
    expect(bodies()[0].subject).toBe("Renew early.com and 1 more by 2027-02-09");
    expect(bodies()[0].text).toMatch(/late\.com ends on 2027-02-10.*early\.com ends on 2027-02-09/s);
  });

  it("defangs somebody else's name", async () => {
    await send(reminder("examp1e.com", "2027-02-10", "watch"));
    expect(JSON.stringify(bodies())).not.toContain("examp1e.com");
    expect(bodies()[0].text).toContain("examp1e[.]com");
  });

  it("never disguises another event", async () => {
    await send(reminder("acme.com", "2027-02-10"), eventOf("available"));
    expect(bodies()[0].subject).toBe("[Dropwatch] Not registered: examp1e[.]com (and 1 more)");
    expect(bodies()[0].text).toMatch(/is not registered.*acme\.com ends on/s);
  });
});
