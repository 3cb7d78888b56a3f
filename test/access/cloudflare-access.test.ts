import { exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from "jose";
import { beforeEach, expect, it } from "vitest";
import { HOUR, MINUTE } from "../../src/lifecycle/time.ts";
import { internet } from "../support/internet.ts";
import { must } from "../support/worker.ts";
import { ANA, addUser, BEN, isSignedIn, meterDatabase, openBrowser } from "./team.ts";

const HOST = "team.cloudflareaccess.com";
const ACCESS = { ACCESS_TEAM_DOMAIN: HOST, ACCESS_AUDIENCE: "our-application" };

const [ours, theirs] = await Promise.all([generateKeyPair("RS256"), generateKeyPair("RS256")]);
const published = async ({ publicKey }, kid) => ({ ...(await exportJWK(publicKey)), kid, alg: "RS256" });

let keys = [];

beforeEach(async () => {
  keys = [await published(ours, "first")];
  internet.overrides.push({
    http: (_, url) => (url.href === `https://${HOST}/cdn-cgi/access/certs` ? Response.json({ keys }) : undefined),
  });
  await addUser(ANA, "admin");
});

function claims(more) {
  return { iss: `https://${HOST}`, aud: ["our-application"], email: ANA, exp: (internet.now + HOUR) / 1000, ...more };
}

function jwt(more, { key = ours.privateKey, kid = "first", alg = "RS256" } = {}) {
  return new SignJWT(claims(more)).setProtectedHeader({ alg, kid }).sign(key);
}

function arriveWith(token, vars) {
  return openBrowser({ vars: { ...ACCESS, ...vars }, headers: { "cf-access-jwt-assertion": token } });
}

it.each([HOST, "team", `https://${HOST}/`])("signs in the matching user, with the team written as %s", async (team) => {
  const browser = arriveWith(await jwt({ email: "Ana@example.org" }), { ACCESS_TEAM_DOMAIN: team });
  expect((await browser.request("GET", "/auth/me")).body).toMatchObject({
    email: ANA,
    role: "admin",
    method: "access",
  });
});

it.each([
  ["another application", () => jwt({ aud: ["other"] })],
  ["another team", () => jwt({ iss: "https://other.cloudflareaccess.com" })],
  ["an expiry in the past", () => jwt({ exp: internet.now / 1000 - 1 })],
  ["no expiry", () => jwt({ exp: undefined })],
  ["an address that is no user's", () => jwt({ email: BEN })],
  ["no address, as a service token has", () => jwt({ email: undefined })],
  ["a stranger's signature", () => jwt({}, { key: theirs.privateKey })],
  ["the public key as a shared secret", () => jwt({}, { alg: "HS256", key: new TextEncoder().encode(keys[0].n) })],
  ["no signature", () => new UnsecuredJWT(claims()).encode()],
  ["no form", () => "a.b.c"],
])("refuses a token with %s, and writes nothing", async (_, make) => {
  const meter = meterDatabase();
  expect((await arriveWith(await make(), meter.vars).request("GET", "/auth/me")).status).toBe(401);
  expect(meter.rowsWritten).toBe(0);
});

it.each(Object.keys(ACCESS))("ignores the token without %s", async (name) => {
  expect(await isSignedIn(arriveWith(await jwt(), { [name]: "" }))).toBe(false);
  expect(internet.contacted).toEqual([]);
});

it("shuts a disabled user out at once", async () => {
  const browser = arriveWith(await jwt());
  expect(await isSignedIn(browser)).toBe(true);
  await must("POST", `/users/${ANA}/disable`);
  expect(await isSignedIn(browser)).toBe(false);
});

it("refuses a change that another site starts", async () => {
  const { request } = arriveWith(await jwt());
  expect((await request("POST", "/users", { email: BEN }, { origin: "https://evil.example" })).status).toBe(403);
  expect((await request("POST", "/users", { email: BEN })).status).toBe(201);
});

it("audits the sign-in once, and fetches the keys once", async () => {
  const browser = arriveWith(await jwt());
  for (let count = 0; count < 3; count++) await isSignedIn(browser);
  expect((await must("GET", `/audit?actor=${ANA}`)).items).toMatchObject([
    { method: "access", address: browser.address },
  ]);
  expect(internet.contacted).toEqual([HOST]);
});

it("follows a rotation of keys, asking at most once a minute", async () => {
  await isSignedIn(arriveWith(await jwt()));
  keys.push(await published(theirs, "second"));
  const browser = arriveWith(await jwt({}, { key: theirs.privateKey, kid: "second" }));
  expect(await isSignedIn(browser)).toBe(false);
  internet.now += MINUTE;
  expect(await isSignedIn(browser)).toBe(true);
  expect(internet.contacted).toEqual([HOST, HOST]);
});

it("lets nobody in while the keys cannot be fetched", async () => {
  internet.overrides.unshift({ http: () => new Response("down", { status: 503 }) });
  const browser = arriveWith(await jwt());
  expect(await isSignedIn(browser)).toBe(false);
  internet.overrides.shift();
  expect(await isSignedIn(browser)).toBe(true);
});
