import { env } from "cloudflare:workers";
import { expect, it } from "vitest";
import { HOUR, iso } from "../../src/lifecycle/time.ts";
import { internet } from "../support/internet.ts";
import { must } from "../support/worker.ts";
import { ANA, BEN, isSignedIn, join, openBrowser, rowsOf, signIn } from "./team.ts";

const whoIsIn = (...browsers) => Promise.all(browsers.map(isSignedIn));
/** Keeps the cookie, whatever the first browser is told to do with it. */
const copyOf = ({ cookie }) => Object.assign(openBrowser(), { cookie });

it.each([
  ["https://watch.example.org", "__Host-dropwatch", ["Secure"]],
  ["http://watch.example.org", "__Host-dropwatch", ["Secure"]],
  ["http://localhost:8787", "dropwatch", []],
])("sets a guarded cookie at %s", async (origin, name, secure) => {
  const reply = await openBrowser({ origin }).request("POST", "/auth/token", { token: env.ADMIN_TOKEN });
  const [pair, ...attributes] = reply.headers.get("set-cookie").split("; ");
  expect(pair.split("=")[0]).toBe(name);
  expect(attributes.sort()).toEqual(["HttpOnly", "Max-Age=43200", "Path=/", "SameSite=Lax", ...secure]);
});

it("ends a session after twelve hours, however busy", async () => {
  const ana = await join(ANA, "viewer");
  internet.now += 12 * HOUR - 1;
  expect(await isSignedIn(ana)).toBe(true);
  internet.now += 1;
  expect(await isSignedIn(ana)).toBe(false);
  expect((await must("GET", "/sessions")).items).toEqual([]);
});

it("stores nothing that works as a cookie", async () => {
  const ana = await join(ANA, "admin");
  const [row] = await rowsOf("sessions");
  const secret = ana.cookie.slice(-64);
  expect(JSON.stringify(row)).not.toContain(secret);
  expect(await isSignedIn(copyOf({ cookie: ana.cookie.replace(secret, row.hash) }))).toBe(false);
});

it("ends every session when SESSION_SECRET is rotated", async () => {
  const ana = await join(ANA, "admin");
  ana.vars = { SESSION_SECRET: "rotated" };
  expect(await isSignedIn(ana)).toBe(false);
});

it("lists a viewer's own sessions, and everyone's for an admin", async () => {
  const [ana, ben] = [await join(ANA, "admin"), await join(BEN, "viewer")];
  await signIn(BEN);
  const list = async (browser, query = "") => (await browser.request("GET", `/sessions${query}`)).body;
  expect((await list(ben)).items).toMatchObject([
    { email: BEN, current: false },
    { current: true, method: "handedCode", address: ben.address, browser: "Firefox", createdAt: iso(internet.now) },
  ]);
  const first = await list(ana, "?limit=2");
  expect(first.items).toMatchObject([{ mine: false }, { mine: false }]);
  expect(await list(ana, `?cursor=${first.nextCursor}`)).toMatchObject({ items: [{ email: ANA }], nextCursor: null });
  expect((await list(ana, "?mine=true")).items).toMatchObject([{ email: ANA, mine: true }]);
});

it("signs out for good", async () => {
  const ana = await join(ANA, "viewer");
  const copy = copyOf(ana);
  expect((await ana.request("POST", "/auth/sign-out")).headers.get("set-cookie")).toContain("Max-Age=0");
  expect(await isSignedIn(copy)).toBe(false);
});

it("revokes one session, but not another user's for a viewer", async () => {
  const [ana, laptop, phone] = [await join(ANA, "admin"), await join(BEN, "viewer"), await signIn(BEN)];
  const [phoneId, laptopId, anaId] = (await must("GET", "/sessions")).items.map(({ id }) => id);
  expect((await laptop.request("DELETE", `/sessions/${anaId}`)).status).toBe(404);
  await laptop.request("DELETE", `/sessions/${phoneId}`);
  expect(await whoIsIn(ana, laptop, phone)).toEqual([true, true, false]);
  await ana.request("DELETE", `/sessions/${laptopId}`);
  expect(await isSignedIn(laptop)).toBe(false);
});

it("revokes all of mine, or all of a user's", async () => {
  const [ana, other, ben] = [await join(ANA, "admin"), await signIn(ANA), await join(BEN, "viewer")];
  expect((await copyOf(ana).request("POST", "/sessions/revoke-all")).body).toEqual({ revoked: 2 });
  expect(await whoIsIn(ana, other, ben)).toEqual([false, false, true]);
  expect(await must("POST", `/users/${BEN}/sessions/revoke-all`)).toEqual({ revoked: 1 });
  expect(await isSignedIn(ben)).toBe(false);
});

it("gives a viewer token no hold on the sessions of whoever made it", async () => {
  const browser = openBrowser();
  await browser.request("POST", "/auth/token", { token: env.ADMIN_TOKEN });
  const { token } = await must("POST", "/tokens", { name: "Wall display", role: "viewer" });
  const { request } = openBrowser({ headers: { authorization: `Bearer ${token}` } });
  const [{ id }] = await rowsOf("sessions");
  expect((await request("GET", "/sessions")).body.items).toEqual([]);
  expect((await request("DELETE", `/sessions/${id}`)).status).toBe(404);
  expect((await request("POST", "/sessions/revoke-all")).body).toEqual({ revoked: 0 });
  expect(await isSignedIn(browser)).toBe(true);
});

it("refuses a change by cookie that names no origin", async () => {
  const ana = await join(ANA, "admin");
  expect((await ana.request("POST", "/users", { email: BEN }, { origin: null })).body.error).toBe("cross_origin");
  expect((await must("GET", "/users")).items).toHaveLength(1);
});

it("does not fall back on the cookie when a bearer is wrong", async () => {
  const ana = await join(ANA, "admin");
  expect((await ana.request("GET", "/users", undefined, { authorization: "Bearer wrong" })).status).toBe(401);
});
