import { expect, it } from "vitest";
import { createResolver } from "../../src/health/dns/resolver.ts";
import { createOutbound } from "../../src/net/outbound.ts";
import { hurryDeadlines, internet, never } from "../support/internet.ts";
import { NAME, RESOLVERS, unavailable } from "./watcher.ts";

const resolver = (budget = 50, resolvers = RESOLVERS) => createResolver(createOutbound(budget), resolvers);

const FAULTS = [
  ["refused", unavailable],
  ["refused", () => Response.json({ Status: 5 })],
  ["servfail", () => Response.json({ Status: 2 })],
  ["unreadable", () => new Response("<html>Sign in</html>")],
  ["unreadable", () => Response.json({ Status: 0, TC: true })],
  ["unreadable", () => Response.json({ Status: 0, Answer: [{ name: NAME, type: 15, data: "?" }] })],
  ["tooLarge", () => new Response(" ".repeat(70_000))],
];

it.each(FAULTS)("fails over from a reply that is %s, and never takes it for an empty set", async (failure, fault) => {
  internet.dns.fault = (question) => (question.resolver === "cloudflare" ? fault() : undefined);
  expect(await resolver().query(NAME, "MX")).toMatchObject({
    resolver: "google",
    records: [{ value: "10 mx.example.net" }],
  });
  internet.dns.fault = fault;
  expect(await resolver().query(NAME, "MX")).toEqual({ ok: false, failure });
});

it("gives up on a resolver that hangs", async () => {
  hurryDeadlines();
  internet.dns.fault = never;
  expect(await resolver().query(NAME, "A")).toEqual({ ok: false, failure: "timeout" });
});

it("pays for a failing resolver once", async () => {
  internet.dns.fault = (question) => (question.resolver === "cloudflare" ? unavailable() : undefined);
  await resolver().footprint(NAME);
  expect(internet.dns.asked.map((question) => question.resolver)).toEqual(["cloudflare", "google", "google"]);
});

it("asks a custom endpoint, and keeps its path out of the answer", async () => {
  const urls = [];
  const http = (_, url) => urls.push(url.href) && Response.json({ Status: 0 });
  internet.overrides.push({ http });
  const answer = await resolver(1, ["https://doh.example.net/secret?ct=json"]).query(NAME, "A");
  expect(urls).toEqual(["https://doh.example.net/secret?ct=json&name=example.com&type=A"]);
  expect(answer.resolver).toBe("doh.example.net");
});

it.each([
  [{}, "delegated"],
  [{ state: "missing" }, "undelegated"],
  [{ state: "lame" }, "unknown"],
  [{ NS: [] }, "unknown"],
  [{ CNAME: ["parking.net."] }, "unknown"],
])("says of %j that its delegation is %s", async (owner, expected) => {
  internet.dns.set(NAME, owner);
  expect(await resolver().delegation(NAME)).toBe(expected);
});

it.each([
  [{ MX: ["20 b.io.", "5 a.io."] }, { addresses: ["192.0.2.10"], mailServers: ["a.io", "b.io"] }],
  [
    { A: [], AAAA: ["2001:db8::1"], MX: ["0 ."] },
    { addresses: ["2001:db8::1"], mailServers: [] },
  ],
  [{ state: "missing" }, { addresses: [], mailServers: [] }],
  [{ state: "lame" }, null],
])("gives the footprint of %j", async (owner, expected) => {
  internet.dns.set(NAME, owner);
  expect(await resolver().footprint(NAME)).toEqual(expected);
});

it("knows no footprint when the budget runs out halfway", async () => {
  expect(await resolver(1).footprint(NAME)).toBeNull();
});
