import { afterAll, beforeAll, expect, it } from "vitest";
import { startSimulated } from "../../scripts/local/simulated.ts";

const TLDS = ["com", "org", "dev", "xyz"];
const domains = Array.from({ length: 200 }, (_, index) => ({
  fqdn: `name-${index}.${TLDS[index % 4]}`,
  cadenceMinutes: 1,
}));

const app = await startSimulated({ vars: { PLAN: "paid", RUNNERS: "3", WEBHOOK_HOST_ALLOWLIST: "hooks.example.org" } });
const { registries, receivers } = app.internet;

afterAll(() => app.close());

beforeAll(async () => {
  await app.must("POST", "/channels", { type: "webhook", target: "https://hooks.example.org/alerts", default: true });
  await app.must("POST", "/domains/bulk", { domains });
  await app.tick();
});

async function askedInNextRun() {
  registries.asked.length = 0;
  await app.tick();
  return registries.asked.filter(({ name }) => name.startsWith("name-")).map(({ name }) => name);
}

it("checks more names in a run than the free plan could, each of them once", async () => {
  expect((await askedInNextRun()).sort()).toEqual(domains.map(({ fqdn }) => fqdn).sort());
});

it("confirms a drop that another runner saw", async () => {
  registries.set("name-2.dev", { stage: "available" });
  await app.tick();
  await app.tick();
  expect(receivers.received.map(({ body }) => JSON.parse(body))).toMatchObject([
    { event: "available", fqdn: "name-2.dev" },
  ]);
});

it("remembers a Retry-After that another runner was given", async () => {
  registries.rdapFault = ({ name }) =>
    name.endsWith(".org") ? new Response(null, { status: 429, headers: { "retry-after": "600" } }) : undefined;
  await app.tick();
  const asked = await askedInNextRun();
  expect([asked.length, asked.filter((name) => name.endsWith(".org"))]).toEqual([150, []]);
});
