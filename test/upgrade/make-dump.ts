// Fills a deployment and saves its database, with what the API said of it: node test/upgrade/make-dump.ts
// A dump is named after the last migration, and one that has been released is never made again.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { DEMO_SPAN, seedDemo } from "../../scripts/demo/seed.ts";
import { startSimulated } from "../../scripts/local/simulated.ts";
import { ROOT, readMigrations } from "../../scripts/project.ts";
import { createAuthenticator } from "../access/authenticator.ts";
import { SECRETS } from "../support/secrets.ts";

const HOOK = "https://hooks.example.org/alerts";
const LISTS = [
  "/domains",
  "/tags",
  "/channels",
  "/events",
  "/deliveries",
  "/users",
  "/sessions",
  "/passkeys",
  "/tokens",
  "/audit",
];
const window = { from: "2027-02-01T00:00:00.000Z", until: "2027-02-02T00:00:00.000Z" };

const SETTINGS = {
  webhookHostAllowlist: ["hooks.example.org", "hooks.slack.com"],
  alertFromAddress: "alerts@example.org",
  heartbeatUrl: "https://hc-ping.com/a-check",
  certSpotterApiKey: "a-cert-spotter-key",
  retentionDays: 400,
  reminders: { days: [45, 10], insistent: true },
  tagReminders: { "Café «Noir»": { days: [5], insistent: false } },
  tagMaintenance: { "Café «Noir»": window },
  registryServers: { io: "whois.registry.example:4343" },
  resolvers: ["google", "cloudflare"],
  dashboardUrl: "https://watch.example.org",
};

const app = await startSimulated({ now: Date.parse("2027-01-11T12:00:00Z") - DEMO_SPAN, vars: SECRETS });
await seedDemo(app);
for (const [key, value] of Object.entries(SETTINGS)) await app.must("PUT", `/config/app/${key}`, { value });

// An alert that is still owed, and a drop that is seen once.
const { id, secret } = await app.must("POST", "/channels", { type: "webhook", target: HOOK, digest: "weekly" });
const settings = { label: `O'Neill; "quoted"`, tags: ["Café «Noir»"], channels: [id], cadenceMinutes: 1 };
await app.must("POST", "/domains/bulk", {
  domains: [
    { fqdn: "owed.com", ...settings },
    { fqdn: "sighted.com", ...settings, notifyOn: ["available"], healthCadenceMinutes: 30, maintenance: window },
    {
      fqdn: "resting.de",
      paused: true,
      server: "whois.registry.example",
      manualExpiresAt: "2028-01-01",
      mutedFindings: ["down"],
    },
  ],
});
app.internet.receivers.fault = (url) => (url.href === HOOK ? new Response(null, { status: 503 }) : undefined);
for (const fqdn of ["owed.com", "sighted.com"]) {
  await app.tick();
  app.internet.registries.set(fqdn, { stage: "available" });
  await app.tick();
}

const email = "admin@example.org";
await app.must("POST", "/users", { email, role: "admin" });
await app.must("POST", "/users", { email: "viewer@example.org", role: "viewer" });
const { token } = await app.must("POST", "/tokens", { name: "Reports", role: "viewer" });
let cookie = "";
async function post(path, body = {}) {
  const headers = { cookie, origin: app.url, "content-type": "application/json" };
  const response = await fetch(app.url + path, { method: "POST", headers, body: JSON.stringify(body) });
  if (!response.ok) throw new Error(`${path}: ${await response.text()}`);
  cookie = response.headers.get("set-cookie")?.split(";")[0] ?? cookie;
  return response.json();
}
await post("/auth/code/verify", { email, code: (await app.must("POST", `/users/${email}/code`)).code });
await post("/passkeys", {
  credential: await (await createAuthenticator()).create(await post("/passkeys/options"), app.url),
});

const replies = { "/config/app": await app.must("GET", "/config/app") };
for (const path of LISTS) replies[`${path}?limit=500`] = await app.must("GET", `${path}?limit=500`);

const rowsOf = async (query) => (await app.db.prepare(query).all()).results;
const schema = await rowsOf(
  "SELECT type, name, sql FROM sqlite_schema WHERE sql IS NOT NULL AND name NOT GLOB '_cf*' AND name NOT GLOB 'sqlite*'",
);
const statements = schema.map(({ sql }) => sql.replace(/--.*/g, "").replace(/\s+/g, " "));
for (const { name } of schema.filter(({ type }) => type === "table")) {
  const columns = (await rowsOf(`PRAGMA table_info(${name})`)).map((column) => column.name);
  const values = columns.map((column) => `quote(${column})`).join(" || ',' || ");
  for (const { row } of await rowsOf(`SELECT ${values} AS row FROM ${name}`))
    statements.push(`INSERT INTO ${name} (${columns}) VALUES (${row})`);
}
await app.close();

const base = join(ROOT, "test/fixtures/dumps", readMigrations().at(-1).name.slice(0, 4));
const held = { now: app.internet.now, hook: HOOK, secret, token, cookie, replies };
writeFileSync(`${base}.sql`, statements.map((statement) => `${statement};\n`).join(""), { flag: "wx" });
writeFileSync(`${base}.json`, `${JSON.stringify(held)}\n`, { flag: "wx" });
