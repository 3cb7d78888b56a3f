import { env } from "cloudflare:workers";
import { expect, it } from "vitest";
import { must, send } from "../support/worker.ts";
import { ANA, isSignedIn, join, meterDatabase, openBrowser, withToken } from "./team.ts";

const enter = (browser, token = env.ADMIN_TOKEN) => browser.request("POST", "/auth/token", { token });

it("leads from an empty deployment to its first user", async () => {
  const browser = openBrowser();
  const methods = async () => (await browser.request("GET", "/auth/methods")).body;
  expect(await methods()).toEqual({ hasUsers: false, adminToken: true, email: true, passkey: true, access: false });
  expect((await enter(browser)).body).toMatchObject({ role: "admin", method: "adminToken", email: null });
  expect((await browser.request("POST", "/users", { email: ANA, role: "admin" })).status).toBe(201);
  expect(await methods()).toMatchObject({ hasUsers: true });
  expect((await enter(openBrowser())).status).toBe(200);
});

it.each(["", " ", "wrong", env.ADMIN_TOKEN.slice(0, -1), `${env.ADMIN_TOKEN}0`])(
  "refuses the token %j",
  async (token) => {
    const browser = openBrowser();
    expect((await enter(browser, token)).status).toBe(401);
    expect(browser.cookie).toBeNull();
    expect((await withToken(token, "/users")).status).toBe(401);
  },
);

it.each([undefined, "", " \n"])("lets nobody in when ADMIN_TOKEN is %j", async (ADMIN_TOKEN) => {
  for (const token of ["", " ", "undefined", "null"]) {
    const headers = { authorization: `Bearer ${token}` };
    expect((await send("/users", { headers }, { ADMIN_TOKEN })).status).toBe(401);
    expect((await enter(openBrowser({ vars: { ADMIN_TOKEN } }), token)).status).toBe(401);
  }
});

it("ends the token's sessions, and nobody else's, when it is rotated", async () => {
  const [browser, ana] = [openBrowser(), await join(ANA, "admin")];
  await enter(browser);
  expect((await must("GET", "/sessions")).items).toHaveLength(2);
  browser.vars = ana.vars = { ADMIN_TOKEN: "rotated" };
  expect(await isSignedIn(browser)).toBe(false);
  expect((await ana.request("GET", "/sessions")).body.items).toMatchObject([{ email: ANA }]);
  browser.vars = { ADMIN_TOKEN: undefined };
  expect(await isSignedIn(browser)).toBe(false);
});

it("names a missing SESSION_SECRET, and then takes only bearers", async () => {
  const ana = await join(ANA, "admin");
  ana.vars = { SESSION_SECRET: undefined };
  expect(await isSignedIn(ana)).toBe(false);
  expect(await enter(ana)).toMatchObject({ status: 503, body: { message: expect.stringContaining("SESSION_SECRET") } });
  expect((await ana.request("GET", "/users", undefined, { authorization: `Bearer ${env.ADMIN_TOKEN}` })).status).toBe(
    200,
  );
});

it("admits the bearer without a query", async () => {
  const meter = meterDatabase();
  const reply = await send("/auth/me", { headers: { authorization: `Bearer ${env.ADMIN_TOKEN}` } }, meter.vars);
  expect([reply.status, meter.queries]).toEqual([200, 0]);
});
