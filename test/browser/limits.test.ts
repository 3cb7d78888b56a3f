import { gzipSync } from "node:zlib";
import { beforeAll, expect, it } from "vitest";
import { DAY, MINUTE } from "../../src/lifecycle/time.ts";
import { SLACK, useDashboard } from "./browser.ts";

const dashboard = useDashboard({ now: Date.parse("2030-03-10T00:10:00Z") });

const many = (count, name) => Array.from({ length: count }, (_, index) => `${name}-${index}.com`);

/** 10,000 names of 20 clients, each with a channel, and more entries than any of the overview's lists holds. */
beforeAll(async () => {
  const { app } = dashboard;
  const { registries, dns, now } = app.internet;
  const channels = [];
  for (let client = 0; client < 20; client++) channels.push((await app.must("POST", "/channels", SLACK)).id);
  async function add(names, settings = {}) {
    const domains = names.map((fqdn, index) => ({
      fqdn,
      tags: [`client-${index % 20}`],
      channels: [channels[index % 20]],
      ...settings,
    }));
    expect((await app.must("POST", "/domains/bulk", { domains })).accepted).toHaveLength(names.length);
  }
  const [freed, dropping, own] = [many(25, "freed"), many(25, "dropping"), many(25, "own")];
  for (const name of [...freed, ...dropping]) registries.set(name, { stage: "pendingDelete" });
  for (const name of own) {
    registries.set(name, { expiresAt: now + 20 * DAY });
    dns.set(name, { TXT: ["v=spf1 +all"] });
  }
  await add([...freed, ...dropping]);
  await add(own, { purpose: "own" });
  await dashboard.runs(6);
  for (const name of freed) registries.set(name, { stage: "available" });
  await dashboard.runs(24);
  const quiet = many(9925, "quiet");
  for (let from = 0; from < quiet.length; from += 1000) await add(quiet.slice(from, from + 1000));

  const overview = await app.must("GET", "/overview");
  expect(overview.counts.names).toBe(10_000);
  for (const list of ["freed", "drops", "expiries", "troubled"]) expect(overview[list], list).toHaveLength(20);
});

it("has under 80 KB of gzipped script", async ({ annotate }) => {
  const script = await (await fetch(`${dashboard.app.url}/assets/app.js`)).text();
  await annotate(`${gzipSync(script).length} bytes`);
  expect(script).toContain("Dropwatch");
  expect(gzipSync(script).length).toBeLessThan(80_000);
});

/** Every interval in the dashboard divides this. */
const MINUTES = 20;

async function rowsADay(page) {
  let open = 0;
  page.on("request", () => open++);
  page.on("requestfinished", () => open--);
  const { rowsRead } = await dashboard.app.measure(async () => {
    for (let minute = 0; minute < MINUTES; minute++) {
      await page.clock.fastForward(MINUTE);
      // A request of the test's own, behind whatever the page has just sent.
      await page.evaluate("fetch('/favicon.svg').then((reply) => reply.text())");
      await expect.poll(() => open).toBe(0);
    }
  });
  return rowsRead * (DAY / MINUTE / MINUTES);
}

it.for([
  "/",
  "/domains?q=quiet&sort=expires",
  "/domains/own-1.com",
  "/domains/freed-1.com/history",
  "/events",
  "/events?event=available",
  "/channels",
  "/channels/deliveries",
  "/settings/budget",
])("reads under a tenth of the day's rows with %s left open", async (hash, { annotate }) => {
  const page = await dashboard.open(hash);
  await page.waitForLoadState("networkidle");
  const rows = await rowsADay(page);
  await annotate(`${rows} rows a day`);
  expect(rows).toBeGreaterThan(0);
  expect(rows).toBeLessThan(500_000);
});

it("reads nothing while it is hidden, and catches up when it is shown", async () => {
  const page = await dashboard.open("/");
  await page.waitForLoadState("networkidle");
  // A headless browser has no hidden tabs.
  const setHidden = (value) =>
    page.evaluate((value) => {
      Object.defineProperty(document, "hidden", { value, configurable: true });
      document.dispatchEvent(new Event("visibilitychange"));
    }, value);
  await setHidden(true);
  expect(await rowsADay(page)).toBe(0);
  await Promise.all([page.waitForResponse(/\/overview$/), setHidden(false)]);
});

it("stays under a tenth with as many channels as there can be", async ({ annotate }) => {
  const { app } = dashboard;
  for (const name of many(180, "quiet")) {
    const { id } = await app.must("POST", "/channels", SLACK);
    await app.must("PATCH", `/domains/${name}`, { channels: [id] });
  }
  for (const hash of ["/", "/domains"]) {
    const page = await dashboard.open(hash);
    await page.waitForLoadState("networkidle");
    const rows = await rowsADay(page);
    await page.close();
    await annotate(`${hash}: ${rows} rows a day`);
    expect(rows).toBeGreaterThan(0);
    expect(rows).toBeLessThan(500_000);
  }
});
