import { expect, it } from "vitest";
import { DAY, HOUR, iso, MINUTE } from "../../src/lifecycle/time.ts";
import { internet } from "../support/internet.ts";
import { NAME, named, settled, unavailable, watcher } from "./watcher.ts";

it.each([
  ["The site answered with HTTP 502.", { status: 502 }, {}],
  ["The server did not answer in time.", { status: 522 }, {}],
  ["No HTTPS connection could be made.", { status: null }, {}],
  ["The name has no address.", {}, { A: [] }],
  ["The name does not exist in DNS.", {}, { state: "missing" }],
  ["The name's DNS servers gave no usable answer (SERVFAIL).", {}, { state: "lame" }],
])("alerts once for “%s”, and once when it ends", async (reason, site, owner) => {
  const own = await settled();
  const downSince = iso(internet.now + HOUR);
  internet.sites.set(NAME, site);
  internet.dns.set(NAME, owner);
  expect(await own.runFor(5 * HOUR)).toEqual([{ event: "down", details: { reason } }]);
  expect([own.findings(), own.health().up, own.confirmNext]).toEqual([["down"], false, false]);
  internet.sites.set(NAME, { status: 200 });
  internet.dns.set(NAME, { A: ["192.0.2.10"], state: "normal" });
  expect(await own.runFor(5 * HOUR)).toEqual([{ event: "up", details: { downSince } }]);
});

it("shows a single failure in the history, and neither alerts nor counts it", async () => {
  const own = await settled();
  internet.sites.set(NAME, { status: 500 });
  await own.next();
  internet.sites.set(NAME, { status: 200 });
  expect(await own.next()).toEqual([]);
  const { history, uptimePercent } = own.health();
  expect([history.slice(-3).map(({ up }) => up), uptimePercent]).toEqual([[true, false, true], 100]);
});

it.each([301, 401, 403, 404, 429])("takes HTTP %i for a site at work", async (status) => {
  const own = await settled();
  internet.sites.set(NAME, { status });
  expect(await own.runFor(3 * HOUR)).toEqual([]);
  expect(own.health()).toMatchObject({ up: true, httpsStatus: status });
});

it.each([
  ["mail-only", { A: [] }, true],
  ["parked", {}, true],
  ["undelegated", { state: "missing" }, null],
])("does not call a %s name down", async (_, owner, up) => {
  internet.dns.set(NAME, owner);
  internet.sites.set(NAME, { status: null });
  const own = watcher();
  expect(await own.runFor(DAY)).toEqual([]);
  expect(own.health()).toMatchObject({ up, servesSite: false, findings: [] });
});

it("alerts for a site that is failing when it is added", async () => {
  internet.sites.set(NAME, { status: 500 });
  expect(named(await watcher().runFor(3 * HOUR))).toEqual(["down"]);
});

it("does not call a broken name up when it leaves DNS altogether", async () => {
  internet.dns.set(NAME, { state: "lame" });
  const own = await settled();
  internet.dns.set(NAME, { state: "missing" });
  expect([await own.runFor(3 * HOUR), own.health().up]).toEqual([[], false]);
});

it("begins to expect a site once a parked name has one", async () => {
  internet.sites.set(NAME, { status: null });
  const own = await settled();
  internet.sites.set(NAME, { status: 200 });
  expect(await own.runFor(3 * HOUR)).toEqual([]);
  internet.sites.set(NAME, { status: null });
  expect(named(await own.runFor(3 * HOUR))).toEqual(["down"]);
});

it("stops expecting a site that has been gone for 30 days, without calling it back up", async () => {
  const own = await settled({ cadence: 1440 });
  internet.dns.set(NAME, { A: [] });
  expect(named(await own.runFor(35 * DAY))).toEqual(["down"]);
  expect(own.health()).toMatchObject({ up: true, servesSite: false });
});

it("does not blame the name when resolvers answer SERVFAIL to everything", async () => {
  const own = await settled();
  internet.dns.fault = () => ({ state: "lame" });
  expect([await own.runFor(3 * HOUR), own.health().up]).toEqual([[], true]);
});

it("mutes an outage like a finding", async () => {
  const own = await settled({ mutedFindings: ["down"] });
  internet.sites.set(NAME, { status: 500 });
  expect(await own.runFor(3 * HOUR)).toEqual([]);
  expect(own.health().findings).toMatchObject([{ code: "down", muted: true }]);
});

it("counts uptime by time, not by checks", async () => {
  const own = watcher();
  const checkAt = async (minutes, status) => {
    internet.sites.set(NAME, { status });
    internet.now += minutes * MINUTE;
    await own.check();
  };
  await checkAt(0, 200);
  for (const minutes of [100, 1, 1, 1, 1]) await checkAt(minutes, 500);
  for (const minutes of [6, 1, 889]) await checkAt(minutes, 200);
  expect(own.health().uptimePercent).toBe(99);
  await checkAt(31 * 1440, 200);
  expect(own.health().uptimePercent).toBe(100);
});

it("keeps the state of a flapping site small and its percentage true", async () => {
  const own = await settled();
  for (let turn = 0; turn < 100; turn++) {
    internet.sites.set(NAME, { status: turn % 2 ? 200 : 500 });
    await own.next();
    await own.next();
  }
  const { history, outages, uptimePercent } = own.health();
  expect([history.length, outages.length, Math.round(uptimePercent)]).toEqual([48, 30, 50]);
});

const crowd = Array.from({ length: 60 }, (_, index) => `192.0.2.${index}`);

it.each([
  { A: ["10.0.0.5"] },
  { A: ["192.0.2.1", "169.254.7.7"] },
  { AAAA: ["fe80::1"] },
  { A: [...crowd, "192.168.0.1"] },
])("never connects to a name with a private address (%#)", async (owner) => {
  internet.dns.set(NAME, owner);
  const own = await settled();
  expect(new Set(internet.contacted)).toEqual(new Set(["cloudflare-dns.com"]));
  expect(own.findings()).toEqual(["privateAddress"]);
});

it("does not connect while some of a name's addresses are unknown", async () => {
  internet.dns.fault = ({ type }) => (type === "AAAA" ? unavailable() : undefined);
  await settled();
  expect(new Set(internet.contacted)).toEqual(new Set(["cloudflare-dns.com", "dns.google"]));
});
