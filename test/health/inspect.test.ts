import { expect, it } from "vitest";
import { DnsSchema, InspectionPartsSchema } from "../../src/api/schemas/health.ts";
import { DNS_TYPES } from "../../src/health/dns/records.ts";
import { inspectHealth, readDns } from "../../src/health/inspect.ts";
import { normaliseName } from "../../src/names/normalise.ts";
import { internet } from "../support/internet.ts";
import { contextWith, NAME, unavailable } from "./watcher.ts";

async function inspect(name = NAME, context = contextWith(1000)) {
  const parts = await inspectHealth(normaliseName(name), { subdomains: true }, context);
  expect(InspectionPartsSchema.parse(parts)).toStrictEqual(parts);
  return parts;
}

const failedParts = (parts) => Object.keys(parts).filter((name) => parts[name].error);

it("gives typed records with TTLs, and an error for each type that failed", async () => {
  internet.dns.set(NAME, { SRV: ["1 2 443 sip.example.net."], MX: ["10 b.io.", "5 a.io."], ttl: 60 });
  internet.dns.fault = ({ type }) => (type === "CAA" ? unavailable() : undefined);
  const dns = await readDns(normaliseName(NAME), DNS_TYPES, contextWith(50));
  expect(DnsSchema.parse(dns)).toStrictEqual(dns);
  expect(dns).toMatchObject({ delegated: true, exists: true, errors: [{ type: "CAA" }] });
  expect(dns.records.filter(({ type }) => type === "MX" || type === "SRV")).toMatchObject([
    { name: NAME, ttl: 60, value: "5 a.io", data: { priority: 5, exchange: "a.io" } },
    { value: "10 b.io" },
    { data: { priority: 1, weight: 2, port: 443, target: "sip.example.net" } },
  ]);
});

it("tells a missing host from an undelegated name", async () => {
  const read = () => readDns(normaliseName(`shop.${NAME}`), ["A"], contextWith(50));
  internet.dns.set(`shop.${NAME}`, { state: "missing" });
  expect(await read()).toMatchObject({ exists: false, delegated: true, records: [] });
  internet.registries.set(NAME, { stage: "available" });
  expect(await read()).toMatchObject({ exists: false, delegated: false });
});

it("gathers every part of a healthy name", async () => {
  internet.dns.set(NAME, { AAAA: ["2001:db8::a1"], MX: ["1 smtp.google.com."] });
  const parts = await inspect();
  expect(failedParts(parts)).toEqual([]);
  expect(parts).toMatchObject({
    dns: { data: { dnssec: "unsigned", providers: ["example.net"] } },
    site: { data: { serving: true, httpsStatus: 200 } },
    mail: {
      data: { providers: ["Google Workspace"], spf: { policy: "fail", lookups: 0 }, dmarc: { policy: "reject" } },
    },
    certificate: { data: { source: "served", names: [NAME] } },
    hosting: {
      data: [{ asn: 64500, network: "EXAMPLE-HOSTING", prefix: "192.0.2.0/24", country: "GB" }, { asn: 64500 }],
    },
    findings: [],
  });
  const reversed = `1.a.${"0.".repeat(22)}8.b.d.0.1.0.0.2.origin6.asn.cymru.com`;
  expect(internet.dns.asked.map(({ name }) => name)).toContain(reversed);
});

it("takes the narrowest of several routes", async () => {
  const TXT = ["64501 | 192.0.0.0/16 | US | arin |", "64502 64503 | 192.0.2.0/24 | NL | ripencc |"];
  internet.dns.set("10.2.0.192.origin.asn.cymru.com", { TXT });
  expect((await inspect()).hosting.data).toMatchObject([{ asn: 64502, country: "NL" }]);
});

it("leaves the other parts when some fail", async () => {
  internet.sites.set(NAME, { tls: "1.3" });
  internet.sites.logFault = unavailable;
  internet.dns.fault = ({ name }) => (name.endsWith("cymru.com") ? unavailable() : undefined);
  const parts = await inspect();
  expect(failedParts(parts)).toEqual(["certificate", "hosting", "subdomains"]);
  expect(parts.mail.data.servers).toEqual(["mx.example.net"]);
});

it("finds nothing wrong with a name when no resolver answers", async () => {
  internet.dns.fault = unavailable;
  const parts = await inspect();
  expect([failedParts(parts), parts.findings]).toEqual([["dns", "site", "mail", "certificate", "hosting"], []]);
});

it("reports broken DNSSEC", async () => {
  internet.dns.set(NAME, { state: "bogus" });
  const { dns, findings } = await inspect();
  expect([dns.data.dnssec, findings.map(({ code }) => code)]).toEqual(["broken", ["down", "dnssecBroken"]]);
});

it("lists no phantom subdomains for a zone with a wildcard record", async () => {
  internet.dns.set(`*.${NAME}`, { A: ["192.0.2.99"] });
  internet.sites.issue({ names: [`*.${NAME}`, `Shop.${NAME}`, `shop.${NAME}`, `not${NAME}`, `me@mail.${NAME}`] });
  expect((await inspect()).subdomains.data).toEqual({ names: [`shop.${NAME}`], complete: true });
});

it("finishes a costly name within 42 subrequests", async () => {
  const fqdn = `a.b.${NAME}`;
  const includes = Array.from({ length: 10 }, (_, index) => `include:s${index}.example.net`).join(" ");
  internet.dns.set(fqdn, { TXT: [`v=spf1 ${includes} -all`], AAAA: ["2001:db8::1"] });
  internet.sites.set(fqdn, { tls: "1.3" });
  const context = contextWith(1000);
  expect(failedParts(await inspect(fqdn, context))).toEqual([]);
  expect(context.outbound.spent()).toBeLessThanOrEqual(42);
});

it("stops at 42 subrequests when every query needs both resolvers", async () => {
  const includes = Array.from({ length: 10 }, (_, index) => `include:s${index}.example.net`).join(" ");
  internet.dns.set(NAME, { TXT: [`v=spf1 ${includes} -all`] });
  internet.dns.fault = ({ resolver }) => (resolver === "cloudflare" ? { state: "lame" } : undefined);
  const context = contextWith(1000);
  const { dns } = await inspect(NAME, context);
  expect([context.outbound.spent(), dns.error]).toEqual([42, "There was no budget left for this query."]);
});
