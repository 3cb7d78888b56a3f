import { describe, expect, it } from "vitest";
import { internet } from "../support/internet.ts";
import { runFor } from "../support/worker.ts";
import { addHook, api, get, listed, must, post, refusal, watch } from "./client.ts";

describe("adding a domain", () => {
  it("answers with its defaults, and asks nobody until the next run", async () => {
    expect(await api("POST", "/domains", { fqdn: "quay.com" })).toMatchObject({
      status: 201,
      body: { purpose: "watch", cadenceMinutes: null, status: "unknown", nextCheckAt: "2027-01-11T12:01:00.000Z" },
    });
    expect(internet.contacted).toEqual([]);
    await runFor(1);
    expect(await get("/domains/quay.com")).toMatchObject({ status: "registered", registrar: "Harbour Names Ltd" });
  });

  it.each([
    ["hxxps://QUAY[.]com/login?next=/a", "quay.com", "quay.com"],
    [" \u200bquay.com. ", "quay.com", "quay.com"],
    ["shop.quay.com", "shop.quay.com", "quay.com"],
    ["record.com.br", "record.com.br", "record.com.br"],
    ["https://www.quay.co.uk:8443/100%25", "www.quay.co.uk", "quay.co.uk"],
  ])("reads %j as it was pasted, in a body and in a path", async (typed, fqdn, registrable) => {
    expect(await post("/domains", { fqdn: typed })).toMatchObject({ fqdn, registrable });
    expect(await get(`/domains/${encodeURIComponent(typed)}`)).toMatchObject({ fqdn });
  });

  it("takes both forms of an IDN for one domain, and leaves it alone the second time", async () => {
    expect(await post("/domains", { fqdn: "café.de", label: "first" })).toMatchObject({
      fqdn: "xn--caf-dma.de",
      unicode: "café.de",
    });
    expect(await api("POST", "/domains", { fqdn: "XN--CAF-DMA.de", label: "second" })).toMatchObject(
      refusal(409, "already_watched"),
    );
    expect((await get("/domains/CAFÉ.de")).label).toBe("first");
  });

  it("adds a name once when two requests race", async () => {
    const replies = await Promise.all([1, 2, 3].map(() => api("POST", "/domains", { fqdn: "quay.com" })));
    expect(replies.map(({ status }) => status).sort()).toEqual([201, 409, 409]);
    expect((await get("/budget")).names).toBe(1);
  });

  it.each(["github.io", "duckdns.org"])("watches only the health of a name under %s", async (provider) => {
    const { fqdn, note } = await post("/domains", { fqdn: `someone.${provider}`, purpose: "own" });
    expect(note).toContain(`that of ${provider}, the provider`);
    await runFor(2);
    expect(internet.registries.asked).toEqual([]);
    expect(await get(`/domains/${fqdn}`)).toMatchObject({ provider, health: { up: true } });
  });

  it.each([
    [{ fqdn: "192.0.2.1" }, "fqdn", "IP address"],
    [{ fqdn: "co.uk" }, "fqdn", "public suffix"],
    [{ fqdn: "quay.nosuchtld" }, "fqdn", "not a known TLD"],
    [{ fqdn: `${"a".repeat(64)}.com` }, "fqdn", "at most 63"],
    [{ cadenceMinutes: 0 }, "cadenceMinutes", ">=1"],
    [{ cadenceMinutes: 1441 }, "cadenceMinutes", "<=1440"],
    [{ label: "a\r\nBcc: b" }, "label", "Line breaks"],
    [{ tags: [" "] }, "tags.0", ">=1"],
    [{ notifyOn: ["dropped"] }, "notifyOn.0", "dropping"],
    [{ channels: ["nope"] }, "channels", 'no channel with the id "nope"'],
    [{ server: "http://rdap.example.net" }, "server", "https://"],
    [{ manualExpiresAt: "2027-02-30" }, "manualExpiresAt", "Give a date"],
    [{ maintenance: { from: "2027-02-02T00:00:00Z", until: "2027-02-01T00:00:00Z" } }, "maintenance", "must end after"],
    [{ cadence: 5 }, "", '"cadence"'],
  ])("refuses %j, and names the field", async (fields, field, text) => {
    const reply = await api("POST", "/domains", { fqdn: "quay.com", ...fields });
    expect(reply).toMatchObject(refusal(400, "validation_failed", text));
    expect(reply.body.details[0].field).toBe(field);
    expect(await listed()).toEqual([]);
  });
});

describe("changing a domain", () => {
  it("keeps the fields that are left out, and what the registry said", async () => {
    await watch({ fqdn: "quay.com", label: "Shop", tags: ["harbour"], cadenceMinutes: 5, notifyOn: ["available"] });
    await runFor(1);
    expect(
      await must("PATCH", "/domains/quay.com", { label: "'; DROP TABLE domains; --", notifyOn: null }),
    ).toMatchObject({
      label: "'; DROP TABLE domains; --",
      notifyOnIsDefault: true,
      tags: ["harbour"],
      cadenceMinutes: 5,
      status: "registered",
    });
  });

  it("takes an expiry date by hand where the registry publishes none", async () => {
    internet.registries.set("quay.com", { expiresAt: null });
    await watch("quay.com");
    await runFor(1);
    expect(await get("/domains/quay.com")).toMatchObject({ expiresAt: null, expirySource: "notPublished" });
    expect(await must("PATCH", "/domains/quay.com", { manualExpiresAt: "2027-09-30" })).toMatchObject({
      expiresAt: "2027-09-30T00:00:00.000Z",
      expirySource: "manual",
    });
  });

  it("stops checks while it is paused, and checks it at once afterwards", async () => {
    await watch("quay.com");
    await runFor(1);
    expect(await must("PATCH", "/domains/quay.com", { paused: true })).toMatchObject({ nextCheckAt: null });
    await must("PATCH", "/domains/quay.com", { paused: false });
    await runFor(1);
    expect((await get("/domains/quay.com")).lastCheckedAt).toBe("2027-01-11T12:02:00.000Z");
  });

  it("promises no next check while everything is paused", async () => {
    await watch("quay.com");
    await post("/domains/pause-all");
    await runFor(2);
    expect(await get("/domains/quay.com")).toMatchObject({ paused: false, lastCheckedAt: null, nextCheckAt: null });
    await post("/domains/resume-all");
    await runFor(1);
    expect((await get("/domains/quay.com")).status).toBe("registered");
  });

  it("flags it once its only channel is disabled or deleted", async () => {
    const { id } = await addHook({ default: true });
    expect(await post("/domains", { fqdn: "quay.com" })).toMatchObject({ channels: [id], problems: [] });
    await must("PATCH", `/channels/${id}`, { enabled: false });
    expect(await get("/domains/quay.com")).toMatchObject({ channels: [id], problems: ["noChannel"] });
    await must("DELETE", `/channels/${id}`);
    expect(await get("/domains/quay.com")).toMatchObject({ channels: [], problems: ["noChannel"] });
  });
});

describe("checking a domain now", () => {
  it("is a first sighting however often it is done, and only a run confirms", async () => {
    await watch("quay.com");
    await runFor(1);
    internet.registries.set("quay.com", { stage: "available" });
    await post("/check/quay.com");
    expect(await post("/check/quay.com")).toMatchObject({
      status: "registered",
      unconfirmed: "available",
      lookup: { status: "available" },
    });
    expect((await get("/events")).items).toEqual([]);
    await runFor(1);
    expect((await get("/events")).items).toMatchObject([{ event: "available" }]);
  });
});

describe("removing a domain", () => {
  it("keeps its events, and frees its tag", async () => {
    internet.registries.set("quay.com", { stage: "pendingDelete" });
    await watch({ fqdn: "quay.com", tags: ["harbour"] });
    await runFor(2);
    expect((await api("DELETE", "/domains/quay.com")).status).toBe(204);
    expect(await listed()).toEqual([]);
    expect((await get("/tags")).items).toEqual([]);
    expect((await get("/events?fqdn=quay.com&event=pendingDelete")).items).toHaveLength(1);
  });
});

it.each([
  ["GET", "/domains/quay.com"],
  ["PATCH", "/domains/quay.com", {}],
  ["DELETE", "/domains/quay.com"],
  ["POST", "/check/quay.com"],
])("answers %s %s with 404 for a name that is not watched", async (...request) => {
  expect(await api(...request)).toMatchObject(refusal(404, "not_found", "quay.com is not on the watchlist"));
});
