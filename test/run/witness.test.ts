import { beforeEach, describe, expect, it } from "vitest";
import { DAY, HOUR, MINUTE } from "../../src/lifecycle/time.ts";
import { internet } from "../support/internet.ts";
import { alerted, alerts, askedAt, names, runEvery, show, skipTo, watch } from "../support/watching.ts";
import { must, runFor } from "../support/worker.ts";

const NAME = "examp1e.com";
const notFound = () => new Response(null, { status: 404 });
const statusOf = async (name) => (await must("GET", `/lookup/${name}?fresh=true`)).status;

describe('a registry\'s "not found"', () => {
  beforeEach(() => {
    internet.registries.whoisFault = () => "";
  });

  it("is not believed while it says so of every name", async () => {
    internet.registries.set(NAME, { stage: "pendingDelete" });
    await watch([NAME, ...names(5)]);
    internet.registries.rdapFault = notFound;
    await runFor(6);
    expect(alerts("available")).toEqual([]);
    expect(await show(NAME)).toMatchObject({ status: "pendingDelete", unconfirmed: null, problems: ["checkFailing"] });
  });

  it("is not witnessed by an answer from before the registry broke", async () => {
    await watch(names(12));
    let asked = 0;
    internet.registries.rdapFault = () => (asked++ < 2 ? undefined : notFound());
    await runFor(1);
    expect((await must("GET", "/domains")).items.filter(({ unconfirmed }) => unconfirmed)).toEqual([]);
  });

  it("is not witnessed by another TLD at the same host", async () => {
    await watch([NAME, "steady.net"]);
    internet.registries.rdapFault = ({ name }) => (name.endsWith(".com") ? notFound() : undefined);
    await runFor(4);
    expect(alerts()).toEqual([]);
  });

  it("is believed when every watched name drops at once", async () => {
    await watch(names(8));
    for (const name of names(8)) internet.registries.set(name, { stage: "available" });
    await runFor(2);
    expect(alerts("available")).toHaveLength(8);
  });

  it("is believed although a resolver still has the delegation", async () => {
    await watch(NAME);
    internet.registries.rdapFault = ({ name }) => (name === NAME ? notFound() : undefined);
    await runFor(2);
    expect(alerted()).toEqual(["available"]);
  });

  it("needs DNS to agree where no control has ever worked", async () => {
    internet.registries.rdapFault = notFound;
    expect(await statusOf(NAME)).toBe("indeterminate");
    internet.registries.set(NAME, { stage: "available" });
    expect(await statusOf(NAME)).toBe("available");
    internet.dns.fault = () => new Response(null, { status: 503 });
    expect(await statusOf(NAME)).toBe("indeterminate");
  });

  it("is not believed from DNS alone while a remembered control is still delegated", async () => {
    internet.registries.set("nic.com", { stage: "reserved" });
    internet.registries.set(NAME, { stage: "pendingDelete" });
    await watch([NAME, "steady.com"]);
    internet.registries.rdapFault = notFound;
    await runFor(4);
    expect(alerts("available")).toEqual([]);
  });

  it("is not believed from a fallback server that knows no name, the one that RDAP knew included", async () => {
    internet.registries.set(NAME, { stage: "pendingDelete" });
    await watch(NAME);
    internet.registries.rdapFault = () => new Response(null, { status: 503 });
    internet.registries.whoisFault = ({ name }) => `No match for "${name}".\r\n`;
    await runFor(6);
    expect(alerts("available")).toEqual([]);
  });

  it.each([
    ["failed", () => new Response(null, { status: 503 }), 10 * MINUTE],
    ["was wrongly not found", notFound, DAY],
  ])("is not believed from DNS alone because the control %s when it was first tried", async (_, reply, wait) => {
    internet.registries.set(NAME, { stage: "pendingDelete" });
    internet.registries.rdapFault = ({ name }) => (name === "nic.com" ? reply() : undefined);
    await watch(NAME);
    internet.registries.rdapFault = undefined;
    await skipTo(internet.now + wait, 2);
    internet.registries.rdapFault = notFound;
    await runFor(3);
    expect(alerts("available")).toEqual([]);
  });

  it("is not believed for a delegated name under a second level that the server has never known", async () => {
    internet.registries.rdapFault = ({ name }) => (name.endsWith(".ac.uk") ? notFound() : undefined);
    expect(await statusOf("college.ac.uk")).not.toBe("available");
  });

  it("is doubted within the hour even for names that are free already", async () => {
    internet.registries.set(NAME, { stage: "available" });
    await watch(NAME);
    internet.registries.rdapFault = notFound;
    await runEvery(20, 3 * HOUR);
    expect(alerts("blind")).toMatchObject([{ details: { subject: "registry" } }]);
  });
});

describe("an RDAP server that knows no name", () => {
  const noMatch = ({ name }) => `No match for "${name}".\r\n`;

  it.each(["registered", "redemptionPeriod", "pendingDelete"])(
    "gives way to WHOIS for a name that is %s, though no control has ever worked",
    async (stage) => {
      internet.registries.rdapFault = notFound;
      internet.registries.set(NAME, { stage });
      expect(await must("GET", `/lookup/${NAME}`)).toMatchObject({ status: stage, source: "whois" });
    },
  );

  it("does not hide a drop that WHOIS shows", async () => {
    internet.registries.set(NAME, { stage: "pendingDelete" });
    await watch([NAME, ...names(3)]);
    internet.registries.rdapFault = notFound;
    await runFor(4);
    expect(await show(NAME)).toMatchObject({ status: "pendingDelete", lastError: null });
    internet.registries.set(NAME, { stage: "available" });
    await runFor(2);
    expect(alerts("available")).toMatchObject([{ fqdn: NAME, rdap: { source: "whois" } }]);
  });

  it("is not borne out by a WHOIS server that knows none either", async () => {
    internet.registries.set(NAME, { stage: "pendingDelete" });
    await watch([NAME, ...names(3)]);
    Object.assign(internet.registries, { rdapFault: notFound, whoisFault: noMatch });
    await runFor(6);
    expect(alerts("available")).toEqual([]);
  });

  it("is still not believed once the WHOIS server that stood in for it fails", async () => {
    internet.registries.rdapFault = notFound;
    internet.registries.set(NAME, { stage: "redemptionPeriod" });
    await watch(NAME, { cadenceMinutes: 1 });
    internet.registries.whoisFault = () => "";
    await runFor(6);
    expect(alerted()).toEqual(["redemptionPeriod"]);
  });

  it("does not take a WHOIS server's earlier control for proof of its later answer", async () => {
    const other = "other.com";
    for (const name of [NAME, other]) internet.registries.set(name, { stage: "pendingDelete" });
    await watch([NAME, other], { cadenceMinutes: 1 });
    internet.registries.set(other, { stage: "available" });
    let isBroken = false;
    internet.registries.rdapFault = ({ name }) => (name === other ? new Response(null, { status: 502 }) : notFound());
    internet.registries.whoisFault = (question) => {
      isBroken ||= question.name === NAME;
      return isBroken ? noMatch(question) : undefined;
    };
    await runFor(1);
    expect([(await show(other)).unconfirmed, (await show(NAME)).unconfirmed]).toEqual(["available", null]);
  });
});

describe("the question put to a registry", () => {
  it("is about the registrable name, once for all its hosts", async () => {
    await watch(["shop.example.co.uk", "www.example.co.uk"]);
    expect(askedAt("example.co.uk")).toHaveLength(3);
    expect(internet.registries.asked.filter(({ name }) => name.endsWith(".example.co.uk"))).toEqual([]);
    expect(await show("shop.example.co.uk")).toMatchObject({ status: "registered", registrable: "example.co.uk" });
  });

  it("is not put for a name under a provider's suffix", async () => {
    await watch("someone.github.io", { purpose: "own" });
    expect(internet.registries.asked).toEqual([]);
    expect(await show("someone.github.io")).toMatchObject({
      note: expect.stringContaining("provider"),
      health: { up: true },
    });
  });

  it("goes over WHOIS where a TLD has no RDAP", async () => {
    await watch("esempio.it");
    internet.registries.set("esempio.it", { stage: "available" });
    await runFor(2);
    expect(alerts("available")).toMatchObject([{ rdap: { source: "whois" } }]);
  });

  it("goes over WHOIS while RDAP is down, and the change of source is no change", async () => {
    await watch(NAME, { cadenceMinutes: 1, purpose: "own" });
    internet.registries.rdapFault = () => new Response(null, { status: 502 });
    await runFor(4);
    expect([alerted(), (await show(NAME)).lastError]).toEqual([[], null]);
    internet.registries.set(NAME, { stage: "available" });
    await runFor(2);
    expect(alerted()).toEqual(["available"]);
  });

  it.each([
    ["reserved", 'No match for "examp1e.com".\r\n'],
    ["available", "This name is reserved by the registry.\r\n"],
  ])("leaves a name %s when only the fallback sees it otherwise", async (stage, reply) => {
    internet.registries.set(NAME, { stage });
    await watch(NAME);
    await skipTo(internet.now + 3 * DAY, 1);
    internet.registries.rdapFault = () => new Response(null, { status: 502 });
    internet.registries.whoisFault = ({ name }) => (name === NAME ? reply : undefined);
    await runFor(4);
    expect(alerted().filter((event) => event !== "blind")).toEqual([stage]);
  });

  it("shows a hold over WHOIS while RDAP is down, once", async () => {
    await watch(NAME, { cadenceMinutes: 1, purpose: "own" });
    internet.registries.rdapFault = () => new Response(null, { status: 502 });
    internet.registries.set(NAME, { statuses: ["client hold"] });
    await runFor(3);
    expect(alerted()).toEqual(["hold"]);
    internet.registries.rdapFault = undefined;
    internet.registries.set(NAME, { statuses: ["client hold", "client transfer prohibited"] });
    await runFor(6);
    expect(alerted()).toEqual(["hold"]);
  });

  it.each([
    ["hold", { statuses: ["client hold", "client transfer prohibited"] }],
    ["nameserversChanged", { nameservers: ["ns.other.example"] }],
  ])("does not lose a %s that comes just as RDAP takes over from WHOIS", async (event, facts) => {
    internet.registries.rdapFault = () => new Response(null, { status: 502 });
    await watch(NAME, { cadenceMinutes: 1, purpose: "own" });
    internet.registries.rdapFault = undefined;
    internet.registries.set(NAME, facts);
    await runFor(6);
    expect(alerted()).toEqual([event]);
  });

  it("goes to the domain's own server, and else to the TLD's", async () => {
    await must("PUT", "/config/app/registryServers", { value: { com: "https://rdap.registry.example/v1/" } });
    await watch(NAME);
    await must("PATCH", `/domains/${NAME}`, { server: "whois.registry.example" });
    await runFor(1);
    const hosts = internet.registries.asked.filter(({ name }) => name === NAME).map(({ host }) => host);
    expect([...new Set(hosts)]).toEqual(["rdap.registry.example", "whois.registry.example"]);
  });
});

describe("a TLD with neither RDAP nor WHOIS", () => {
  const name = "paradeigma.gr";

  it("is watched through DNS, is never called available, and says once that it has gone", async () => {
    await watch(name);
    expect(await show(name)).toMatchObject({
      status: "registered",
      source: "dns",
      note: expect.stringContaining("DNS"),
    });
    internet.registries.set(name, { stage: "available" });
    await runEvery(15, 4 * HOUR);
    expect(alerts()).toMatchObject([
      { event: "blind", fqdn: name, details: { reason: expect.stringContaining("not in DNS") } },
    ]);
    expect(await show(name)).toMatchObject({ status: "registered", problems: ["checkFailing"] });
  });

  it("alerts when a name that was out of DNS appears there", async () => {
    internet.registries.set(name, { stage: "available" });
    await watch(name);
    internet.registries.register(name);
    await runFor(2);
    expect(alerts("registered")).toHaveLength(1);
  });
});
