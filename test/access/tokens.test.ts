import { expect, it } from "vitest";
import { DAY, HOUR, iso, MINUTE } from "../../src/lifecycle/time.ts";
import { internet } from "../support/internet.ts";
import { api, must } from "../support/worker.ts";
import { meterDatabase, openBrowser, rowsOf, withToken } from "./team.ts";

const issue = (more) => must("POST", "/tokens", { name: "CI", role: "viewer", ...more });
const statusWith = async (token) => (await withToken(token, "/auth/me")).status;

it("shows a token once, and stores nothing that works as one", async () => {
  const { token } = await issue();
  const secret = token.slice(-64);
  const rows = await rowsOf("tokens");
  expect(JSON.stringify([rows, await must("GET", "/tokens"), await rowsOf("audit")])).not.toContain(secret);
  expect([await statusWith(token), await statusWith(token.replace(secret, rows[0].hash))]).toEqual([200, 401]);
});

it("does not take one token's secret under another's id", async () => {
  const [viewer, admin] = [await issue(), await issue({ role: "admin" })];
  expect(await statusWith(viewer.token.replace(viewer.id, admin.id))).toBe(401);
});

it("refuses a token from its expiry on", async () => {
  const { token } = await issue({ expiresAt: iso(internet.now + DAY) });
  internet.now += DAY - 1;
  expect(await statusWith(token)).toBe(200);
  internet.now += 1;
  expect(await statusWith(token)).toBe(401);
});

it("refuses a revoked token at once", async () => {
  const { id, token } = await issue();
  expect(await statusWith(token)).toBe(200);
  await must("DELETE", `/tokens/${id}`);
  expect(await statusWith(token)).toBe(401);
  expect((await api("DELETE", `/tokens/${id}`)).status).toBe(404);
});

it("notes the last use, at one row an hour", async () => {
  const { token, lastUsedAt } = await issue();
  const meter = meterDatabase();
  const { request } = openBrowser({ vars: meter.vars, headers: { authorization: `Bearer ${token}` } });
  const start = internet.now;
  for (; internet.now < start + 2 * HOUR; internet.now += 10 * MINUTE) await request("GET", "/auth/me");
  expect([lastUsedAt, (await must("GET", "/tokens")).items[0].lastUsedAt]).toEqual([null, iso(start + HOUR)]);
  expect(meter.rowsWritten).toBe(2);
});

it.each([
  [{ name: " " }, "name"],
  [{ name: "a\u001b[2Jb" }, "name"],
  [{ role: "root" }, "role"],
  [{ expiresAt: "tomorrow" }, "expiresAt"],
  [{ expiresAt: "2020-01-01T00:00:00Z" }, "expiresAt"],
])("names the fault in %j", async (fault, field) => {
  const reply = await api("POST", "/tokens", { name: "CI", role: "viewer", ...fault });
  expect(reply).toMatchObject({ status: 400, body: { details: [{ field }] } });
});

it("lets a client's feed token open that client's calendar and nothing else", async () => {
  const { token } = await issue({ role: "feed", tag: "Acme" });
  const paths = [
    "/calendar.ics?tag=Acme",
    "/calendar.ics",
    "/calendar.ics?tag=Other",
    "/calendar.ics?tag=Acme&tag=Other",
    "/metrics?tag=Acme",
  ];
  const statuses = await Promise.all(paths.map(async (path) => (await withToken(token, path)).status));
  expect(statuses).toEqual([200, 403, 403, 400, 403]);
  expect((await api("POST", "/tokens", { name: "Reports", role: "viewer", tag: "Acme" })).status).toBe(400);
});
