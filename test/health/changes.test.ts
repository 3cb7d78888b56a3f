import { describe, expect, it } from "vitest";
import { DORMANT } from "../../scripts/simulator/dns.ts";
import { DORMANT_HEALTH } from "../../src/health/check.ts";
import { DAY, HOUR, MINUTE } from "../../src/lifecycle/time.ts";
import { internet } from "../support/internet.ts";
import { NAME, named, settled, unavailable, watcher } from "./watcher.ts";

const changed = (type, before, after) => [{ event: "dnsChanged", details: { changes: [{ type, before, after }] } }];
const MX_REMOVED = changed("MX", ["10 mx.example.net"], []);
const from = (resolver, answer) => (question) => (question.resolver === resolver ? answer() : undefined);

describe("record changes", () => {
  it("is silent about a healthy name, through two renewals of its certificate", async () => {
    const own = watcher({ cadence: 720 });
    expect(await own.runFor(130 * DAY)).toEqual([]);
    expect(own.checks).toBe(260);
    expect(own.health()).toMatchObject({ up: true, uptimePercent: 100, dnssec: "unsigned", findings: [] });
    expect(JSON.stringify(own.state).length).toBeLessThan(2000);
  });

  it("takes no failed query for an empty set", async () => {
    const own = await settled();
    const { records } = own.state;
    internet.dns.fault = ({ type }) => (type === "A" ? undefined : unavailable());
    expect(await own.runFor(3 * HOUR)).toEqual([]);
    internet.dns.fault = unavailable;
    expect(await own.runFor(3 * HOUR)).toEqual([]);
    expect(own.health()).toMatchObject({ records, up: true, error: "The resolver refused the question." });
  });

  it("records rotating addresses, and ignores order and TTL, without an alert", async () => {
    internet.dns.set(NAME, { MX: ["10 a.io.", "20 b.io."], AAAA: ["2001:db8::1"] });
    const own = await settled();
    internet.dns.set(NAME, { MX: ["20 B.io", "10 a.io."], A: ["192.0.2.77"], AAAA: ["2001:db8::2"], ttl: 7 });
    expect([await own.next(), own.confirmNext, await own.next()]).toEqual([[], false, []]);
    expect(own.state.records).toMatchObject({ A: ["192.0.2.77"], AAAA: ["2001:db8::2"] });
  });

  it("alerts on a new address when asked to", async () => {
    const own = await settled({ alertOnAddressChange: true });
    internet.dns.set(NAME, { A: ["192.0.2.77"] });
    expect(await own.runFor(3 * HOUR)).toEqual(changed("A", ["192.0.2.10"], ["192.0.2.77"]));
  });

  it("alerts once, with before and after, when SPF gains an include", async () => {
    internet.dns.set(NAME, { TXT: [["v=spf1 ip4:192.0.2.1 ", "-all"]] });
    const own = await settled();
    const after = "v=spf1 ip4:192.0.2.1 include:_spf.example.net -all";
    internet.dns.set(NAME, { TXT: [after, "site-verification=1"] });
    expect(await own.runFor(DAY)).toEqual(changed("SPF", ["v=spf1 ip4:192.0.2.1 -all"], [after]));
    expect(own.health().mail.spf).toMatchObject({ policy: "fail", lookups: 1 });
  });

  it.each([
    ["NS", NAME, { NS: ["a.io.", "b.io."] }, ["a.io", "b.io"]],
    ["MX", NAME, { MX: [] }, []],
    ["CAA", NAME, { CAA: ['0 issue "ca.example"'] }, ['0 issue "ca.example"']],
    ["DS", NAME, { DS: ["1 13 2 AB"] }, ["1 13 2 ab"]],
    ["DMARC", `_dmarc.${NAME}`, { TXT: ["v=DMARC1; p=quarantine"] }, ["v=DMARC1; p=quarantine"]],
  ])("reports a change of %s", async (type, name, owner, after) => {
    const own = await settled();
    const before = own.state.records[type];
    internet.dns.set(name, owner);
    expect(await own.runFor(4 * HOUR)).toEqual(changed(type, before, after));
  });

  it.each([NAME, `a.shop.${NAME}`])("reads every part of %s in turn, within the reserved budget", async (fqdn) => {
    internet.dns.set(NAME, { CAA: ['0 issue "ca.example"'], DS: ["1 13 2 ab"] });
    const own = await settled({ fqdn });
    expect(own.health()).toMatchObject({
      records: { CAA: ['0 issue "ca.example"'], NS: ["ns1.example.net", "ns2.example.net"] },
      dnssec: "signed",
      mail: { dmarc: { policy: "reject", inherited: fqdn !== NAME } },
      certificate: { subject: fqdn },
    });
  });
});

describe("the gate", () => {
  it("confirms in the next run, at the other resolver", async () => {
    const own = await settled();
    internet.dns.set(NAME, { MX: [] });
    internet.dns.asked.length = 0;
    expect([await own.next(), own.confirmNext]).toEqual([[], true]);
    expect([await own.next(), own.confirmNext]).toEqual([MX_REMOVED, false]);
    const asked = internet.dns.asked.filter(({ type }) => type === "MX");
    expect(asked.map(({ resolver }) => resolver)).toEqual(["cloudflare", "google"]);
  });

  it("lets a user's check sight a change, and never confirm one", async () => {
    const own = await settled();
    internet.dns.set(NAME, { MX: [] });
    for (let clicks = 0; clicks < 5; clicks++) expect(await own.check(null)).toEqual([]);
    expect([own.confirmNext, await own.next()]).toEqual([true, MX_REMOVED]);
  });

  it("does not let one run confirm itself", async () => {
    const own = await settled();
    internet.dns.set(NAME, { MX: [] });
    expect([await own.next(), await own.check(), await own.next()]).toEqual([[], [], MX_REMOVED]);
  });

  it.each([{ MX: [] }, { state: "missing" }])("never believes one resolver's %j against the other", async (lie) => {
    const own = await settled();
    internet.dns.fault = from("cloudflare", () => lie);
    own.checks = 0;
    expect(await own.runFor(10 * HOUR)).toEqual([]);
    expect(own.checks).toBeLessThanOrEqual(20);
  });

  it("keeps a sighting through an outage of both resolvers, without checking every minute", async () => {
    const own = await settled();
    internet.dns.set(NAME, { MX: [] });
    await own.next();
    internet.dns.fault = unavailable;
    own.checks = 0;
    expect([await own.runFor(2 * HOUR), own.checks]).toEqual([[], 5]);
    internet.dns.fault = undefined;
    expect(await own.next()).toEqual(MX_REMOVED);
  });

  it("lets the only working resolver confirm, after half an hour", async () => {
    const own = await settled({ cadence: 5 });
    internet.dns.fault = from("cloudflare", unavailable);
    internet.dns.set(NAME, { MX: [] });
    expect(await own.runFor(25 * MINUTE)).toEqual([]);
    expect(await own.runFor(15 * MINUTE)).toEqual(MX_REMOVED);
  });

  it("needs no second resolver when one is set up", async () => {
    const own = await settled({ settings: { resolvers: ["google"] } });
    internet.dns.set(NAME, { MX: [] });
    expect([await own.next(), await own.next()]).toEqual([[], MX_REMOVED]);
  });

  it("alerts once on a change whose new value the resolvers never agree on", async () => {
    const own = await settled();
    internet.dns.fault = ({ resolver }) => ({ MX: [`10 ${resolver}.example.net.`] });
    expect(named(await own.runFor(DAY))).toEqual(["dnsChanged"]);
  });

  it("starts afresh when a name's purpose changes", async () => {
    internet.dns.set(NAME, { TXT: [] });
    const own = await settled();
    own.subject.purpose = "watch";
    expect([own.findings(), await own.runFor(2 * HOUR), own.findings()]).toEqual([["spfMissing"], [], []]);
  });
});

describe("maintenance", () => {
  it("hides what is mended inside the window, and reports the rest after it", async () => {
    const own = await settled({ cadence: 5 });
    own.subject.inMaintenance = true;
    internet.sites.set(NAME, { status: 503 });
    internet.dns.set(NAME, { MX: [] });
    expect([await own.runFor(HOUR), own.confirmNext]).toEqual([[], false]);
    internet.dns.set(NAME, { MX: ["10 mx.example.net."] });
    expect(await own.runFor(HOUR)).toEqual([]);
    own.subject.inMaintenance = false;
    expect(named(await own.runFor(5 * MINUTE))).toEqual(["down"]);
  });
});

describe("a watched name", () => {
  const activations = async (watched) => (await watched.runFor(4 * HOUR)).filter(({ event }) => event === "activated");

  it("has a silent baseline, no findings, and is never visited", async () => {
    internet.dns.set(NAME, { TXT: ["v=spf1 +all"] });
    const watched = watcher({ purpose: "watch" });
    expect([await watched.runFor(4 * HOUR), watched.findings(), watched.health().up]).toEqual([[], [], null]);
    expect(new Set(internet.contacted)).toEqual(new Set(["cloudflare-dns.com"]));
  });

  it.each([
    [{ A: ["192.0.2.5"] }, { addresses: ["192.0.2.5"], mailServers: [] }],
    [{ AAAA: ["2001:db8::5"] }, { addresses: ["2001:db8::5"], mailServers: [] }],
    [{ MX: ["1 mx.io."] }, { addresses: [], mailServers: ["mx.io"] }],
    [
      { A: ["192.0.2.5"], MX: ["1 mx.io."] },
      { addresses: ["192.0.2.5"], mailServers: ["mx.io"] },
    ],
  ])("is activated once by %j", async (owner, details) => {
    internet.dns.set(NAME, DORMANT);
    const watched = await settled({ purpose: "watch" });
    internet.dns.set(NAME, owner);
    expect(await activations(watched)).toEqual([{ event: "activated", details }]);
  });

  it("is activated when a parked name gains mail", async () => {
    internet.dns.set(NAME, { MX: [] });
    const watched = await settled({ purpose: "watch" });
    internet.dns.set(NAME, { MX: ["1 mx.io."] });
    expect(await activations(watched)).toHaveLength(1);
  });

  it("is not activated by a null MX or a sinkhole", async () => {
    internet.dns.set(NAME, DORMANT);
    const watched = await settled({ purpose: "watch" });
    internet.dns.set(NAME, { A: ["0.0.0.0"], MX: ["0 ."] });
    expect(await activations(watched)).toEqual([]);
  });

  it("is not activated by the end of a DNS failure", async () => {
    const watched = await settled({ purpose: "watch" });
    internet.dns.set(NAME, { state: "lame" });
    await watched.runFor(3 * HOUR);
    internet.dns.set(NAME, { state: "normal" });
    expect(await activations(watched)).toEqual([]);
  });

  it("is activated while failover eats a third of its budget", async () => {
    internet.dns.fault = from("cloudflare", unavailable);
    internet.dns.set(NAME, DORMANT);
    const watched = await settled({ purpose: "watch" });
    internet.dns.set(NAME, { A: ["192.0.2.5"] });
    expect(await activations(watched)).toHaveLength(1);
  });

  it("is activated when it is born with a site, and leaves the shared baseline as it was", async () => {
    const before = structuredClone(DORMANT_HEALTH);
    expect(named(await watcher({ purpose: "watch", state: DORMANT_HEALTH }).runFor(4 * HOUR))).toEqual(["activated"]);
    expect(DORMANT_HEALTH).toEqual(before);
  });
});
