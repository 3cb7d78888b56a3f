import { beforeEach, describe, expect, it } from "vitest";
import { DAY, HOUR, MINUTE } from "../../src/lifecycle/time.ts";
import { internet } from "../support/internet.ts";
import { api, must } from "../support/worker.ts";
import { ANA, addUser, BEN, isSignedIn, lastCode, mailbox, meterDatabase, openBrowser, rowsOf } from "./team.ts";

const ask = (email, options) => openBrowser(options).request("POST", "/auth/code", { email });
const enter = async (email, code, options) =>
  (await openBrowser(options).request("POST", "/auth/code/verify", { email, code })).status;
const otherThan = (code) => String((Number(code) + 1) % 1e6).padStart(6, "0");
const times = (count, act) => Promise.all(Array.from({ length: count }, act));

beforeEach(() => addUser(ANA));

describe("a mailed code", () => {
  it("comes in the subject, with no link, and signs its user in", async () => {
    await ask(" Ana@Example.org ");
    expect(mailbox).toMatchObject([{ to: [ANA], subject: expect.stringMatching(/^\d{6} /) }]);
    expect(mailbox[0].text).not.toMatch(/https?:|example\.org/);
    const browser = openBrowser();
    const reply = await browser.request("POST", "/auth/code/verify", { email: ANA, code: lastCode() });
    expect(reply.body).toMatchObject({ email: ANA, role: "viewer", method: "emailCode" });
    expect(await isSignedIn(browser)).toBe(true);
  });

  it("is answered alike for known, unknown and disabled addresses", async () => {
    await addUser(BEN);
    await must("POST", `/users/${BEN}/disable`);
    const replies = await Promise.all([ANA, BEN, "nobody@example.org"].map((email) => ask(email)));
    const seen = replies.map(({ status, body, headers }) => [status, body, [...headers]]);
    expect(seen).toEqual(Array(3).fill([202, seen[0][1], seen[0][2]]));
    expect(mailbox).toMatchObject([{ to: [ANA] }]);
  });

  it("is answered alike when the mail cannot be sent", async () => {
    const EMAIL = { send: () => Promise.reject(new Error("destination address is not a verified address")) };
    expect((await ask(ANA, { vars: { EMAIL } })).status).toBe(202);
  });

  it("works once, even in a race", async () => {
    await ask(ANA);
    expect((await times(4, () => enter(ANA, lastCode()))).sort()).toEqual([200, 401, 401, 401]);
    expect(await enter(ANA, lastCode())).toBe(401);
  });

  it.each([
    [10 * MINUTE - 1, 200],
    [10 * MINUTE, 401],
  ])("after %i ms gives %i", async (wait, status) => {
    await ask(ANA);
    internet.now += wait;
    expect(await enter(ANA, lastCode())).toBe(status);
  });

  it.each([
    [4, 200],
    [5, 401],
  ])("after %i wrong tries at once gives %i", async (tries, status) => {
    await ask(ANA);
    await times(tries, () => enter(ANA, otherThan(lastCode())));
    expect(await enter(ANA, lastCode())).toBe(status);
  });

  it("is replaced by the next", async () => {
    await ask(ANA);
    const code = lastCode();
    await ask(ANA);
    expect([await enter(ANA, code), await enter(ANA, lastCode())]).toEqual([401, 200]);
  });

  it("is good for no other address", async () => {
    await addUser(BEN, "admin");
    await ask(ANA);
    expect(await enter(BEN, lastCode())).toBe(401);
  });

  it("is stored as a hash that needs SESSION_SECRET", async () => {
    await ask(ANA);
    expect((await rowsOf("codes"))[0].hash).toMatch(/^[0-9a-f]{64}$/);
    expect(await enter(ANA, lastCode(), { vars: { SESSION_SECRET: "another" } })).toBe(401);
    expect(await enter(ANA, lastCode())).toBe(200);
  });

  it("does not come back when a disabled user is enabled", async () => {
    await ask(ANA);
    await must("POST", `/users/${ANA}/disable`);
    await must("POST", `/users/${ANA}/enable`);
    expect(await enter(ANA, lastCode())).toBe(401);
  });

  it("stops after five unused ones, until the next day", async () => {
    await times(8, () => ask(ANA));
    expect(mailbox).toHaveLength(5);
    internet.now += DAY;
    await ask(ANA);
    expect(await enter(ANA, lastCode())).toBe(200);
  });

  it("is not rationed for a team that uses its codes", async () => {
    for (let round = 0; round < 45; round++) {
      internet.now += MINUTE;
      await ask(ANA);
      expect(await enter(ANA, lastCode())).toBe(200);
    }
  });

  it.each([{ ALERT_FROM_ADDRESS: "" }, { EMAIL: undefined }])("is not offered with %j", async (vars) => {
    expect((await openBrowser({ vars }).request("GET", "/auth/methods")).body.email).toBe(false);
    expect((await ask(ANA, { vars })).body.error).toBe("email_unavailable");
  });
});

describe("a code from an admin", () => {
  const hand = async () => (await must("POST", `/users/${ANA}/code`)).code;

  it("works once, however it is typed", async () => {
    const code = await hand();
    expect(JSON.stringify(await rowsOf("codes"))).not.toContain(code.replaceAll("-", ""));
    expect(await enter(ANA, code.toLowerCase().replaceAll("-", " "))).toBe(200);
    expect(await enter(ANA, code)).toBe(401);
  });

  it("lasts an hour", async () => {
    const code = await hand();
    internet.now += HOUR;
    expect(await enter(ANA, code)).toBe(401);
  });

  it("cannot be spoiled by a stranger, whose guesses write nothing", async () => {
    const code = await hand();
    await times(6, () => ask(ANA));
    const meter = meterDatabase();
    expect(await times(30, () => enter(ANA, "2222-2222-2222", meter))).toContain(429);
    expect(meter.rowsWritten).toBe(0);
    expect(await enter(ANA, code)).toBe(200);
  });

  it("is not made for a disabled or unknown user", async () => {
    await must("POST", `/users/${ANA}/disable`);
    expect((await api("POST", `/users/${ANA}/code`)).status).toBe(409);
    expect((await api("POST", `/users/${BEN}/code`)).status).toBe(404);
  });
});
