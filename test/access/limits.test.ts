import { env } from "cloudflare:workers";
import { expect, it } from "vitest";
import { networkOf } from "../../src/auth/limiter.ts";
import { MINUTE } from "../../src/lifecycle/time.ts";
import { internet } from "../support/internet.ts";
import { ANA, addUser, isSignedIn, join, mailbox, meterDatabase, openBrowser } from "./team.ts";

const SIGN_IN_ROUTES = ["/auth/token", "/auth/code", "/auth/code/verify", "/auth/passkey/options", "/auth/passkey"];

async function flood(browser) {
  for (let count = 0; count < 60; count++) await browser.request("POST", "/auth/token", { token: "guess" });
}

it("refuses a flooding client on every sign-in route for a minute, and no other client", async () => {
  const browser = openBrowser();
  await flood(browser);
  for (const path of SIGN_IN_ROUTES) {
    const { status, headers } = await browser.request("POST", path, { token: "guess" });
    expect([path, status, headers.get("retry-after")]).toEqual([path, 429, "60"]);
  }
  expect((await openBrowser().request("GET", "/auth/methods")).status).toBe(200);
  internet.now += MINUTE;
  expect((await browser.request("POST", "/auth/passkey/options")).status).toBe(200);
});

it("lets the admin token and open sessions in from the flooding address", async () => {
  const ana = await join(ANA, "viewer");
  const browser = openBrowser({ address: ana.address });
  await flood(browser);
  expect(await isSignedIn(ana)).toBe(true);
  expect(
    (await browser.request("GET", "/users", undefined, { authorization: `Bearer ${env.ADMIN_TOKEN}` })).status,
  ).toBe(200);
  expect((await browser.request("POST", "/auth/token", { token: env.ADMIN_TOKEN })).status).toBe(200);
});

it("limits an address from many clients, alike whether or not it is a user's", async () => {
  await addUser(ANA);
  for (const email of [ANA, "nobody@example.org"]) {
    const statuses = [];
    while (statuses.length < 21) statuses.push((await openBrowser().request("POST", "/auth/code", { email })).status);
    expect(statuses).toEqual([...Array(20).fill(202), 429]);
  }
});

it.each([
  ["2001:db8:0:1::1", "2001:0DB8::1:ffff:0:0:2", true],
  ["2001:db8::1", "2001:db8:0:1::1", false],
  ["192.0.2.1", "192.0.2.2", false],
  ["::ffff:192.0.2.1", "::ffff:192.0.2.2", false],
])("counts %s and %s as one client: %s", (one, other, same) => {
  expect(networkOf(one) === networkOf(other)).toBe(same);
});

it("bounds the rows and mails that strangers who know every address can cause in a day", async () => {
  const team = Array.from({ length: 12 }, (_, index) => `user${index}@example.org`);
  for (const email of team) await addUser(email);
  const meter = meterDatabase();
  const round = async () => {
    internet.now += 10 * MINUTE;
    for (const email of team) {
      const { request } = openBrowser(meter);
      await request("POST", "/auth/code", { email });
      // Under another secret no guess can be right, not even by luck.
      const guesser = openBrowser({ vars: { ...meter.vars, SESSION_SECRET: "other" } });
      for (let guess = 0; guess < 6; guess++)
        await guesser.request("POST", "/auth/code/verify", { email, code: "000000" });
    }
  };
  for (let count = 0; count < 4; count++) await round();
  expect([mailbox.length, meter.rowsWritten]).toEqual([40, 280]);
  await round();
  expect([mailbox.length, meter.rowsWritten]).toEqual([40, 280]);
});

it("writes nothing and reads at most a row for a forged credential", async () => {
  const ana = await join(ANA, "admin");
  const { id } = (await ana.request("POST", "/tokens", { name: "CI", role: "admin" })).body;
  const secret = "0".repeat(64);
  for (const headers of [
    { cookie: ana.cookie.slice(0, -64) + secret },
    { authorization: `Bearer dw_${id}_${secret}` },
  ]) {
    const meter = meterDatabase();
    expect((await openBrowser({ vars: meter.vars, headers }).request("POST", "/users")).status).toBe(401);
    expect(meter.rowsWritten).toBe(0);
    expect(meter.rowsRead).toBeLessThanOrEqual(1);
  }
});

it.each(SIGN_IN_ROUTES)("refuses a large body at %s", async (path) => {
  expect((await openBrowser().request("POST", path, { token: "x".repeat(17_000) })).status).toBe(413);
});
