import { env } from "cloudflare:workers";
import { createRoute } from "@hono/zod-openapi";
import { expect, it } from "vitest";
import { answerError } from "../../src/api/errors.ts";
import { createGuard } from "../../src/api/guard.ts";
import { createRouter } from "../../src/api/route.ts";
import { DAY, HOUR, iso } from "../../src/lifecycle/time.ts";
import { pruneAccess } from "../../src/store/access-retention.ts";
import { openDb } from "../../src/store/db.ts";
import { spendProof } from "../../src/store/spent-proofs.ts";
import { internet } from "../support/internet.ts";
import { api, must } from "../support/worker.ts";
import { ANA, addUser, BEN, join, openBrowser, rowsOf, signIn } from "./team.ts";

const entries = async (query = "") => (await must("GET", `/audit${query}`)).items;

/** One route behind the real guard. */
function callGuarded(declared, respond, token = env.ADMIN_TOKEN) {
  const app = createRouter();
  app.use((c, next) => {
    c.set("db", openDb(env.DB));
    return next();
  }, createGuard(app));
  app.openapi(createRoute({ method: "post", path: "/things/{name}", responses: {}, ...declared }), respond);
  app.onError(answerError);
  return app.request("/things/b%C3%BCcher", { method: "POST", headers: { authorization: `Bearer ${token}` } }, env);
}

it("records a change made with the admin token, with address and browser", async () => {
  const browser = openBrowser({ headers: { authorization: `Bearer ${env.ADMIN_TOKEN}` } });
  await browser.request("POST", "/users", { email: ANA, role: "admin" });
  expect(await entries()).toEqual([
    {
      id: expect.any(String),
      at: iso(internet.now),
      actor: "admin token",
      method: "adminToken",
      action: "POST /users",
      summary: "Add a user",
      target: `${ANA} as admin`,
      address: browser.address,
      browser: "Firefox",
    },
  ]);
});

it("records sign-ins and changes under the user's name, and finds them", async () => {
  await addUser(BEN);
  await (await join(ANA, "admin")).request("DELETE", `/users/${BEN}`);
  expect(await entries(`?actor=${ANA}`)).toMatchObject([
    { action: "DELETE /users/{email}", target: BEN },
    { action: "POST /auth/code/verify", method: "handedCode" },
  ]);
  const { nextCursor } = await must("GET", "/audit?target=BEN@&limit=1");
  expect(await entries(`?target=BEN@&cursor=${nextCursor}`)).toMatchObject([{ action: "POST /users" }]);
});

it("records no read, refusal or failed sign-in", async () => {
  await must("GET", "/users");
  await api("DELETE", `/users/${ANA}`);
  await openBrowser().request("POST", "/auth/token", { token: "wrong" });
  await openBrowser().request("POST", "/auth/code", { email: ANA });
  expect(await entries()).toEqual([]);
});

it.each([
  [{}, {}, ["bücher"]],
  [{}, { "x-audit-target": "3%20domains" }, ["3 domains"]],
  [{}, { "x-audit-target": "100%" }, ["100%"]],
  [{}, { "x-dry-run": "true", "x-audit-target": "x" }, []],
  [{ "x-audit": false }, { "x-audit-target": "x" }, []],
])("heeds a route's %j and a fetched response's %j", async (declared, headers, targets) => {
  await caches.default.put(
    "https://runner.example/",
    new Response("done", { headers: { ...headers, "cache-control": "max-age=60" } }),
  );
  const response = await callGuarded(declared, () => caches.default.match("https://runner.example/"));
  expect(await response.text()).toBe("done");
  expect([response.headers.get("x-audit-target"), response.headers.get("x-dry-run")]).toEqual([null, null]);
  expect((await entries()).map(({ target }) => target)).toEqual(targets);
});

it.each([{}, { "x-access": "veiwer" }, { "x-access": "constructor" }])(
  "keeps a route with %j for admins",
  async (declared) => {
    const { token } = await must("POST", "/tokens", { name: "CI", role: "viewer" });
    expect((await callGuarded(declared, (c) => c.text("done"), token)).status).toBe(403);
  },
);

it("reports a change as made when its entry cannot be written", async () => {
  await env.DB.exec("DROP TABLE audit");
  expect((await api("POST", "/users", { email: ANA })).status).toBe(201);
});

it("prunes only what has had its time", async () => {
  const db = openDb(env.DB);
  const counts = async () => {
    await db.batch(pruneAccess(internet.now));
    return Promise.all(
      ["audit", "sessions", "spent_proofs", "code_days"].map(async (name) => (await rowsOf(name)).length),
    );
  };
  await (await join(ANA, "viewer")).request("POST", "/auth/code", { email: ANA });
  await spendProof(db, "challenge", internet.now + HOUR);
  expect(await counts()).toEqual([3, 1, 1, 1]);
  internet.now += 364 * DAY;
  expect(await counts()).toEqual([3, 0, 0, 0]);
  internet.now += 2 * DAY;
  await signIn(ANA);
  expect(await counts()).toEqual([2, 1, 0, 0]);
});
