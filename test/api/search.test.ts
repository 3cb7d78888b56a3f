import { describe, expect, it } from "vitest";
import { DORMANT } from "../../scripts/simulator/dns.ts";
import { internet } from "../support/internet.ts";
import { runFor } from "../support/worker.ts";
import { addHook, api, costOf, everyPage, fqdnsOf, get, numbered, post, refusal, upload, watch } from "./client.ts";

function free(...names) {
  for (const name of names) internet.registries.set(name, { stage: "available" });
  return names;
}

/** Sends `pending` again as a client does, and holds each request to the free plan. */
async function searchAll(names, options = {}) {
  const found = [];
  for (let [pending, turn] = [names, 0]; pending.length > 0; turn++) {
    expect(turn, "requests").toBeLessThan(names.length);
    const { result, subrequests } = await costOf(() => post("/lookup", { names: pending, ...options }));
    expect(subrequests).toBeLessThanOrEqual(50);
    found.push(...result.items);
    pending = result.pending;
    internet.now += result.retryAfterSeconds * 1000;
  }
  expect(fqdnsOf(found).sort()).toEqual(names.toSorted());
  return found;
}

const distinct = (items, key) => [...new Set(items.map((item) => String(item[key])))];

describe("POST /lookup", () => {
  it("asks the registry only about names that DNS does not show to be taken", async () => {
    free("open.com");
    internet.registries.set("held.com", { stage: "held" });
    const { items, rejected, pending } = await post("/lookup", {
      names: ["taken.com", "OPEN.com", "open.com", "held.com", "nope"],
    });
    expect(items).toMatchObject([
      { fqdn: "taken.com", status: "registered", source: "dns", verified: false },
      { fqdn: "open.com", status: "available", source: "rdap", verified: true },
      { fqdn: "held.com", status: "registered", source: "rdap", verified: true },
    ]);
    expect({ rejected, pending }).toMatchObject({ rejected: [{ input: "nope" }], pending: [] });
    expect(distinct(internet.registries.asked, "name")).not.toContain("taken.com");
  });

  it("calls nothing available on the word of DNS", async () => {
    const found = await searchAll(free(...numbered(100)), { dnsOnly: true });
    expect(["status", "reason", "verified"].map((key) => distinct(found, key))).toEqual([
      ["indeterminate"],
      ["notDelegated"],
      ["false"],
    ]);
    expect(internet.registries.asked).toEqual([]);
  });

  it("keeps to a registry's pace, and takes no look-up from the watchlist", async () => {
    await watch(...numbered(45, "watched").map((fqdn) => ({ fqdn, cadenceMinutes: 1 })));
    expect(distinct(await searchAll(free(...numbered(100))), "status")).toEqual(["available"]);
    const byMinute = Map.groupBy(internet.registries.asked, ({ at }) => Math.floor(at / 60_000));
    // A control name may go over the 45.
    expect(Math.max(...byMinute.values().map(({ length }) => length))).toBeLessThanOrEqual(46);

    await post("/lookup", { names: free(...numbered(100, "more")) });
    internet.now -= 60_000;
    await runFor(1);
    expect((await get("/domains?status=registered")).total).toBe(45);
  });

  it("keeps the names of a registry that throttles pending, and stays away for as long as it asks", async () => {
    internet.registries.rdapFault = ({ name }) =>
      name.endsWith(".com") ? new Response("", { status: 429, headers: { "retry-after": "600" } }) : undefined;
    const names = free("a.com", "b.com", "c.org");
    expect(await post("/lookup", { names })).toMatchObject({ items: [{ fqdn: "c.org" }], pending: ["a.com", "b.com"] });
    internet.now += 75_000;
    expect(await costOf(() => post("/lookup", { names: ["a.com"] }))).toMatchObject({
      subrequests: 0,
      result: { items: [], pending: ["a.com"], retryAfterSeconds: 45 },
    });
  });

  it("finds addresses and mail servers", async () => {
    internet.dns.set("parked.com", DORMANT);
    expect(
      (await post("/lookup", { names: ["live.com", "parked.com", ...free("open.com")], mail: true })).items,
    ).toMatchObject([
      { addresses: ["192.0.2.10"], mailServers: ["mx.example.net"] },
      { addresses: [], mailServers: [] },
      { addresses: null, mailServers: null },
    ]);
  });

  it.each([{ dnsOnly: true }, {}, { mail: true }])(
    "blames no name for a budget that a failing resolver used up, with %j",
    async (options) => {
      internet.dns.fault = ({ resolver }) =>
        resolver === "cloudflare" ? new Response("", { status: 503 }) : undefined;
      expect(distinct(await searchAll(numbered(60), options), "status")).toEqual(["registered"]);
    },
  );

  it("finds the mail of every name when each needs a second opinion", async () => {
    internet.dns.fault = ({ resolver }) => (resolver === "cloudflare" ? { state: "lame" } : undefined);
    expect(distinct(await searchAll(numbered(30), { mail: true }), "mailServers")).toEqual(["mx.example.net"]);
  });

  it("gets to the end of a list on which everything fails", async () => {
    internet.overrides.push({ http: () => new Response("", { status: 500 }), tcp: () => new Uint8Array(1) });
    expect(distinct(await searchAll(numbered(30), { mail: true }), "status")).toEqual(["indeterminate"]);
  });

  it("refuses more than 1,000 names", async () => {
    expect(await api("POST", "/lookup", { names: numbered(1001) })).toMatchObject(
      refusal(400, "validation_failed", "1000"),
    );
  });
});

describe("POST /search/names", () => {
  it("makes names from the top words, and looks nothing up", async () => {
    const { body } = await upload(
      "/search/names?prefixes=,get&tlds=com,.co.uk&top=1&rankColumn=hits",
      "word,hits\nquay,3\ndock,9\npier,many\n",
    );
    expect(body).toMatchObject({
      names: ["dock.com", "dock.co.uk", "getdock.com", "getdock.co.uk"],
      rejected: [{ line: 4, input: "pier" }],
    });
    expect(internet.contacted).toEqual([]);
  });

  it.each([
    ["", "at least one TLD"],
    ["tlds=nosuchtld", "not a TLD"],
    [`tlds=com&prefixes=${[...Array(101).keys()]}&suffixes=${[...Array(100).keys()]}`, "10,100 names"],
  ])("says why it cannot make names (%#)", async (query, text) => {
    expect(await upload(`/search/names?${query}`, "quay")).toMatchObject(refusal(400, "validation_failed", text));
  });
});

describe("lookalikes", () => {
  it("are listed by likelihood, by technique and in pages, with the watched ones marked", async () => {
    await watch("exmple.com");
    const { name, total, items } = await get("/lookalikes/shop.example.com");
    expect({ name, total }).toEqual({ name: "example.com", total: items.length });
    expect(items.toSorted((a, b) => b.score - a.score)).toEqual(items);
    expect(await everyPage("/lookalikes/example.com?limit=300")).toEqual(items);
    expect(items.filter(({ watched }) => watched)).toMatchObject([{ fqdn: "exmple.com", technique: "omission" }]);
    expect(fqdnsOf((await get("/lookalikes/example.com?technique=subdomain")).items)).toContain("ple.com");
    expect(internet.contacted).toEqual([]);
  });

  it("are silent while they are free, and alert when somebody registers one", async () => {
    await addHook({ default: true });
    await post("/lookalikes/watch", {
      names: [...free("exmple.com"), "exampel.com"],
      cadenceMinutes: 1,
      tags: ["brand"],
    });
    await runFor(4);
    expect((await get("/domains/exmple.com")).status).toBe("available");
    expect(internet.receivers.received).toEqual([]);

    internet.registries.register("exmple.com");
    await runFor(2);
    expect(internet.receivers.received.map(({ body }) => JSON.parse(body))).toMatchObject([
      { event: "registered", fqdn: "exmple.com", tags: ["brand"] },
    ]);
  });

  it("are unknown on SERVFAIL until the registry says", async () => {
    internet.dns.fault = () => ({ state: "lame" });
    const names = ["exmple.com"];
    expect((await post("/lookup", { names, dnsOnly: true })).items).toMatchObject([
      { status: "indeterminate", reason: "unreachable" },
    ]);
    expect((await post("/lookup", { names, mail: true })).items).toMatchObject([
      { status: "registered", source: "rdap", mailServers: null },
    ]);
  });
});
