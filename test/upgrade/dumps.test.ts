import { applyD1Migrations, reset } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { Webhook } from "standardwebhooks";
import { beforeEach, describe, expect, it } from "vitest";
import { internet } from "../support/internet.ts";
import { must, runFor, send } from "../support/worker.ts";

const files = import.meta.glob("../fixtures/dumps/*", { query: "?raw", import: "default", eager: true });
const dumps = Object.keys(files).flatMap((path) => path.match(/(\d+)\.sql$/)?.[1] ?? []);

it("has a dump of the present schema", () => {
  expect(dumps).toContain(env.MIGRATIONS.at(-1).name.slice(0, 4));
});

describe.each(dumps)("a database from migration %s, once it is migrated", (version) => {
  const { now, hook, secret, token, cookie, replies } = JSON.parse(files[`../fixtures/dumps/${version}.json`]);

  beforeEach(async () => {
    await reset();
    const statements = files[`../fixtures/dumps/${version}.sql`].split(/;\n/).filter(Boolean);
    await env.DB.batch(statements.map((statement) => env.DB.prepare(statement)));
    await applyD1Migrations(env.DB, env.MIGRATIONS);
    internet.now = now;
  });

  it("reads back whole", async () => {
    for (const [path, body] of Object.entries(replies)) expect(await must("GET", path), path).toMatchObject(body);
  });

  it("still admits its session and its token", async () => {
    // It was set on loopback, where the name has no prefix.
    expect((await send("/auth/me", { headers: { cookie: `__Host-${cookie}` } })).body).toMatchObject({
      email: "admin@example.org",
    });
    expect((await send("/domains", { headers: { authorization: `Bearer ${token}` } })).status).toBe(200);
  });

  it("sends the alert that it owed and confirms the drop that it had seen once, signed with the same secret", async () => {
    for (const fqdn of ["owed.com", "sighted.com"]) internet.registries.set(fqdn, { stage: "available" });
    await runFor(2);
    const received = internet.receivers.received.filter(({ url }) => url === hook);
    const events = received.map(({ body, headers }) => new Webhook(secret).verify(body, headers));
    expect(events.flatMap(({ event, fqdn }) => (event === "available" ? fqdn : [])).sort()).toEqual([
      "owed.com",
      "sighted.com",
    ]);
  });
});
