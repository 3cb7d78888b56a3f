import { expect, it } from "vitest";
import { DAY, HOUR } from "../../src/lifecycle/time.ts";
import { internet } from "../support/internet.ts";
import { NAME, named, settled, watcher } from "./watcher.ts";

const DMARC = `_dmarc.${NAME}`;
const SPF = { TXT: ["v=spf1 -all"] };
const REJECT = { TXT: ["v=DMARC1; p=reject"] };
const ofFindings = (changes) => named(changes).filter((name) => name.startsWith("finding"));
const includes = (count) => Array.from({ length: count }, (_, index) => `include:s${index}.example.net`).join(" ");

it.each([
  ["spfMissing", NAME, { TXT: [] }, SPF],
  ["spfMultiple", NAME, { TXT: ["v=spf1 -all", "v=spf1 mx -all"] }, SPF],
  ["spfInvalid", NAME, { TXT: ["v=spf1 inculde:a.io -all"] }, SPF],
  ["spfAllowsAll", NAME, { TXT: ["v=spf1 +all"] }, SPF],
  ["spfNeutral", NAME, { TXT: ["v=spf1 mx ?all"] }, SPF],
  ["spfTooManyLookups", NAME, { TXT: [`v=spf1 ${includes(11)} -all`] }, { TXT: [`v=spf1 ${includes(10)} -all`] }],
  ["spfTooManyLookups", NAME, { TXT: [`v=spf1 include:${NAME} -all`] }, SPF],
  ["spfBrokenInclude", NAME, { TXT: ["v=spf1 include:_dmarc.example.net -all"] }, SPF],
  ["dmarcMissing", DMARC, { TXT: [] }, REJECT],
  ["dmarcMultiple", DMARC, { TXT: ["v=DMARC1; p=reject", "v=DMARC1; p=quarantine"] }, REJECT],
  ["dmarcNotEnforced", DMARC, { TXT: ["v=DMARC1; p=none"] }, REJECT],
  ["nullMxMixed", NAME, { MX: ["0 .", "10 mx.io."] }, { MX: ["0 ."] }],
  ["singleNameserver", NAME, { NS: ["a.io."] }, { NS: ["a.io.", "b.io."] }],
  ["dnssecBroken", NAME, { state: "bogus" }, { state: "normal" }],
  ["danglingCname", NAME, { CNAME: ["gone.example.net."] }, { CNAME: [] }],
])("alerts once when %s opens and once when it closes (%#)", async (code, name, broken, mended) => {
  internet.dns.set("gone.example.net", { state: "missing" });
  const own = await settled();
  internet.dns.set(name, broken);
  expect(ofFindings(await own.runFor(DAY))).toEqual([`findingOpened ${code}`]);
  expect(own.findings()).toContain(code);
  internet.dns.set(name, mended);
  expect(ofFindings(await own.runFor(DAY))).toEqual([`findingResolved ${code}`]);
  expect(own.findings()).toEqual([]);
});

it("notices when somebody else's include grows past the limit, though no check can walk it whole", async () => {
  internet.dns.set(NAME, { TXT: [`v=spf1 ${includes(8)} -all`] });
  const own = watcher();
  expect([await own.runFor(DAY), own.health().mail.spf.lookups]).toEqual([[], 8]);
  internet.dns.set("s7.example.net", { TXT: ["v=spf1 a mx ptr -all"] });
  expect(named(await own.runFor(2 * DAY))).toEqual(["findingOpened spfTooManyLookups"]);
});

it("lists what a domain arrives with at once, and alerts only for what is critical", async () => {
  internet.dns.set(NAME, { TXT: ["v=spf1 +all"] });
  internet.dns.set(DMARC, { state: "missing" });
  const own = watcher();
  expect([await own.next(), own.findings()]).toEqual([[], ["dmarcMissing"]]);
  expect(named(await own.runFor(DAY))).toEqual(["findingOpened spfAllowsAll"]);
  expect(own.findings()).toEqual(["spfAllowsAll", "dmarcMissing"]);
});

it("lists a muted finding and sends nothing for it", async () => {
  const own = await settled({ mutedFindings: ["spfMissing"] });
  internet.dns.set(NAME, { TXT: [] });
  expect(named(await own.runFor(3 * HOUR))).toEqual(["dnsChanged"]);
  expect(own.health().findings).toMatchObject([{ code: "spfMissing", muted: true }]);
});

it("asks for SPF on a subdomain only when it takes mail", async () => {
  const fqdn = `shop.${NAME}`;
  internet.dns.set(fqdn, { TXT: [] });
  const own = await settled({ fqdn });
  expect(own.findings()).toEqual([]);
  internet.dns.set(fqdn, { MX: ["10 mx.io."] });
  expect(ofFindings(await own.runFor(3 * HOUR))).toEqual(["findingOpened spfMissing"]);
});

it("judges a subdomain by the sp tag that it inherits", async () => {
  internet.dns.set(DMARC, { TXT: ["v=DMARC1; p=reject; sp=none"] });
  expect((await settled()).findings()).toEqual([]);
  expect((await settled({ fqdn: `shop.${NAME}` })).findings()).toEqual(["dmarcNotEnforced"]);
});

it("shows DNSSEC as broken, and the name as down because of it", async () => {
  const own = await settled();
  internet.dns.set(NAME, { state: "bogus" });
  await own.runFor(2 * HOUR);
  expect(own.health()).toMatchObject({ dnssec: "broken", downReason: expect.stringContaining("DNSSEC") });
});
