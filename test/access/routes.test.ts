import { env } from "cloudflare:workers";
import { expect, it } from "vitest";
import { app } from "../../src/api/app.ts";
import { MINUTE } from "../../src/lifecycle/time.ts";
import { internet } from "../support/internet.ts";
import { must, send } from "../support/worker.ts";
import { ANA, addUser, BEN, openBrowser, signIn } from "./team.ts";

/** Everything that is not for admins alone. Opening a route to anyone else takes a line here. */
const OPEN_TO = {
  nobody: [
    "GET /health",
    "GET /login",
    "GET /auth/methods",
    "POST /auth/token",
    "POST /auth/code",
    "POST /auth/code/verify",
    "POST /auth/passkey/options",
    "POST /auth/passkey",
  ],
  feed: ["GET /calendar.ics", "GET /metrics"],
  viewer: [
    "GET /openapi.json",
    "GET /overview",
    "GET /domains",
    "GET /domains/{fqdn}",
    "GET /domains/export",
    "GET /tags",
    "GET /channels",
    "GET /channels/types",
    "GET /events",
    "GET /deliveries",
    "GET /budget",
    "GET /lookup/{name}",
    "GET /dns/{name}",
    "GET /inspect/{name}",
    "GET /lookalikes/{name}",
    "POST /lookup",
    "POST /search/names",
    "GET /auth/me",
    "POST /auth/sign-out",
    "GET /sessions",
    "POST /sessions/revoke-all",
    "DELETE /sessions/{id}",
    "GET /passkeys",
    "POST /passkeys/options",
    "POST /passkeys",
    "PATCH /passkeys/{id}",
    "DELETE /passkeys/{id}",
  ],
};

const FOR_FEED = [...OPEN_TO.nobody, ...OPEN_TO.feed];
const FOR_VIEWER = [...FOR_FEED, ...OPEN_TO.viewer];

async function operations() {
  const { paths } = await must("GET", "/openapi.json");
  return Object.entries(paths).flatMap(([path, item]) =>
    Object.keys(item).map((verb) => `${verb.toUpperCase()} ${path}`),
  );
}

/** Calls every operation, and gives those that the guard let through. It must refuse the others with `refusal`. */
async function admitted(request, refusal) {
  const through = [];
  for (const operation of await operations()) {
    const [method, path] = operation.split(" ");
    const { status, body } = await request(method, path.replaceAll(/{.+?}/g, "example.com"));
    if (![401, 403].includes(status)) through.push(operation);
    else expect(`${operation}: ${body.error}`).toMatch(new RegExp(`: (${refusal})$`));
  }
  return through.sort();
}

const bearer = (token) => openBrowser({ headers: { authorization: `Bearer ${token}` } }).request;
const tokenFor = async (role) => (await must("POST", "/tokens", { name: role, role })).token;

/** Some operations end the session, so a refusal is tried again with a new one. */
function asUser(email) {
  let browser = openBrowser();
  return async (method, path) => {
    const reply = await browser.request(method, path);
    if (reply.status !== 401) return reply;
    browser = await signIn(email);
    return browser.request(method, path);
  };
}

it("describes every route that it serves", async () => {
  const served = app.routes
    .filter(({ method }) => method !== "ALL")
    .map(({ method, path }) => `${method} ${path.replaceAll(/:(\w+)/g, "{$1}")}`);
  expect([...new Set(served)].sort()).toEqual((await operations()).sort());
});

it("opens only the public routes to nobody", async () => {
  expect(await admitted(openBrowser().request, "unauthorized")).toEqual(OPEN_TO.nobody.toSorted());
});

it("opens only the calendar and metrics to a feed token", async () => {
  const token = await tokenFor("feed");
  const inUrl = (method, path) => openBrowser().request(method, `${path}?token=${token}`);
  expect(await admitted(bearer(token), "forbidden")).toEqual(FOR_FEED.toSorted());
  expect(await admitted(inUrl, "unauthorized")).toEqual(FOR_FEED.toSorted());
});

it("accepts no other token in a URL", async () => {
  for (const token of [env.ADMIN_TOKEN, await tokenFor("admin"), await tokenFor("viewer")]) {
    const inUrl = (method, path) => openBrowser().request(method, `${path}?token=${token}`);
    expect(await admitted(inUrl, "unauthorized")).toEqual(OPEN_TO.nobody.toSorted());
  }
});

it("lets a viewer read, and manage only sessions and passkeys", async () => {
  await addUser(BEN, "viewer");
  expect(await admitted(asUser(BEN), "forbidden")).toEqual(FOR_VIEWER.toSorted());
  expect(await admitted(bearer(await tokenFor("viewer")), "forbidden")).toEqual(FOR_VIEWER.toSorted());
});

it("opens every route to an admin", async () => {
  await addUser(ANA, "admin");
  const all = (await operations()).sort();
  for (const request of [asUser(ANA), bearer(await tokenFor("admin")), bearer(env.ADMIN_TOKEN)]) {
    expect(await admitted(request, "never")).toEqual(all);
  }
});

it("refuses every change that another site starts with an admin's cookie", async () => {
  await addUser(ANA, "admin");
  const { request } = await signIn(ANA);
  const reads = (await operations()).filter((operation) => operation.startsWith("GET ")).sort();
  for (const origin of ["https://evil.example", "https://sibling.example.org", "http://watch.example.org", "null"]) {
    expect(await admitted((method, path) => request(method, path, undefined, { origin }), "cross_origin")).toEqual(
      reads,
    );
    internet.now += MINUTE;
  }
});

it.each([
  "/nowhere",
  "/users/",
  "//users",
  "/%75sers",
  "/login/../users",
  "/login%2F..%2Fusers",
  "/users?/login",
  "/%",
])("refuses nobody at %s", async (path) => {
  expect((await send(path)).status).toBe(401);
  expect((await send(path, { method: "HEAD" })).status).toBe(401);
});

it("treats HEAD as it does GET", async () => {
  const request = bearer(await tokenFor("viewer"));
  expect((await request("HEAD", "/sessions")).status).toBe(200);
  expect((await request("HEAD", "/users")).status).toBe(403);
});
