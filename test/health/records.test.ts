import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { isPublicAddress } from "../../src/health/dns/addresses.ts";
import { readAnswer } from "../../src/health/dns/answer.ts";
import { DNS_TYPES, RECORD_TYPES } from "../../src/health/dns/records.ts";
import { dmarcPolicyOf, dmarcRecordsOf } from "../../src/health/mail/dmarc.ts";
import { readSpf, spfRecordsOf } from "../../src/health/mail/spf.ts";
import { dnsProvidersOf, mailProvidersOf } from "../../src/health/providers.ts";

const RUNS = { seed: 53, numRuns: 2000 };
const read = (type, text) => RECORD_TYPES[type].read(text);

describe("record data", () => {
  it.each([
    ["AAAA", "2001:db8::1", ["2001:0DB8:0:0:0:0:0:1"]],
    ["NS", "ns1.example.net", ["NS1.Example.NET."]],
    ["MX", "10 mx.example.net", ["10  MX.example.net."]],
    ["MX", "0 .", ["\\# 3 000000"]],
    ["TXT", "v=spf1 ip4:192.0.2.1 -all", ['"v=spf1 ip4:192.0.2.1 " "-all"', '"v=spf1 ip4:192.0.2.1 ""-all"']],
    ["TXT", 'café "x" \\', ['"caf\\195" "\\169 \\"x\\" \\\\"']],
    [
      "CAA",
      '0 issue "ca.example; a=1"',
      ['0 ISSUE "ca.example; a=1"', "\\# 22 00 05 6973737565 63612e6578616d706c653b20613d31"],
    ],
    ["DS", "2371 13 2 abcdef", ["2371 ECDSAP256SHA256 2 ABCD EF", "\\# 7 09430d02abcdef"]],
    ["SRV", "1 2 443 a.io", ["1 2 443 A.io.", "\\# 12 0001000201bb016102696f00"]],
    ["NAPTR", '1 2 "u" "sip" "" .', ["\\# 12 000100020175037369700000"]],
    ["CERT", "3 0 0 AQID", ["PGP 0 0 AQ ID", "\\# 8 0003000000010203"]],
  ])("spells %s %s one way", (type, value, spellings) => {
    for (const text of [value, ...spellings]) expect(read(type, text)?.value).toBe(value);
  });

  it.each([
    ["A", "192.0.2.256"],
    ["A", "0177.0.0.1"],
    ["AAAA", "2001:db8::1]/x"],
    ["MX", "mx.example.net."],
    ["MX", "70000 mx.example.net."],
    ["NS", ""],
    ["CAA", "\\# 9 0005"],
    ["DS", "1 13 2 xyz"],
  ])("refuses %s %s", (type, text) => {
    expect(read(type, text)).toBeNull();
  });

  it("recovers any text from Cloudflare's quoting, wherever its strings are cut", () => {
    const quote = (bytes) => `"${[...bytes].map((byte) => `\\${String(byte).padStart(3, "0")}`).join("")}"`;
    const property = fc.property(fc.string({ unit: "grapheme" }), fc.nat(40), (text, cut) => {
      const bytes = new TextEncoder().encode(text);
      expect(read("TXT", `${quote(bytes.subarray(0, cut))} ${quote(bytes.subarray(cut))}`).value).toBe(text);
    });
    fc.assert(property, RUNS);
  });

  it("reads its own spelling of anything that it accepts as the same record", () => {
    const word = fc.oneof(
      fc.constantFrom("0", "13", "ab", "issue", ".", "A.io.", '""', '"a \\" b"'),
      fc.stringMatching(/^[a-f\d]{1,8}$/),
    );
    const type = fc.constantFrom(...DNS_TYPES.filter((name) => name !== "TXT"));
    const property = fc.property(type, fc.array(word, { maxLength: 7 }), (name, words) => {
      const first = read(name, words.join(" "));
      fc.pre(first !== null);
      expect(read(name, first.value)).toEqual(first);
    });
    fc.assert(property, { ...RUNS, numRuns: 500 });
  });

  it("gives every record of a reply or none, whatever the data", () => {
    const wire = fc
      .uint8Array({ maxLength: 30 })
      .map((bytes) => `\\# ${bytes.length} ${Buffer.from(bytes).toString("hex")}`);
    const data = fc.oneof(wire, fc.string({ unit: "binary" }), fc.jsonValue());
    const property = fc.property(fc.constantFrom(...DNS_TYPES), fc.array(data, { maxLength: 3 }), (type, values) => {
      const Answer = values.map((value) => ({ name: "a.io", type: RECORD_TYPES[type].code, data: value }));
      const answer = readAnswer({ Status: 0, Answer }, type);
      return !answer.ok || answer.records.length === values.length;
    });
    fc.assert(property, RUNS);
  });

  it("takes no arbitrary JSON for an answer", () => {
    fc.assert(
      fc.property(fc.jsonValue(), (body) => !readAnswer(body, "A").ok),
      RUNS,
    );
  });
});

describe("addresses", () => {
  const closed =
    "0.0.0.0 10.1.2.3 100.64.0.1 127.0.0.1 169.254.1.1 172.31.255.255 192.168.0.1 224.0.0.1 255.255.255.255";
  const closedSix = ":: ::1 fe80::1 fd00::1 ff02::1 ::ffff:10.0.0.1 64:ff9b::a00:1 2002:a00:1:: 2001:0:1::1 200::1";

  it.each(`${closed} ${closedSix} nonsense`.split(" "))("%s is not public", (address) => {
    expect(isPublicAddress(address)).toBe(false);
  });

  it.each(["192.0.2.10", "172.32.0.1", "100.128.0.1", "223.255.255.255", "2001:db8::1", "3fff::"])(
    "%s is public",
    (address) => {
      expect(isPublicAddress(address)).toBe(true);
    },
  );
});

describe("mail policy", () => {
  it.each([
    ["v=spf1 -all", { policy: "fail", lookups: 0, valid: true }],
    [
      "v=spf1 A MX/24 include:_spf.a.io ip6:2001:db8::/32 ~ALL",
      { policy: "softfail", lookups: 3, targets: ["_spf.a.io"], valid: true },
    ],
    ["v=spf1 all", { policy: "pass" }],
    ["v=spf1 mx", { policy: "neutral" }],
    ["v=spf1 redirect=a.io", { policy: null, lookups: 1, targets: ["a.io"] }],
    ["v=spf1 redirect=a.io -all include:b.io", { policy: "fail", lookups: 0, targets: [] }],
    ["v=spf1 include:%{d}.a.io exp=why.a.io -all", { lookups: 1, targets: [], valid: true }],
    ["v=spf1 include: a.io -all", { valid: false }],
    ["v=spf1 ip4:192.0.2.1-all", { valid: false }],
  ])("reads %s", (record, expected) => {
    expect(readSpf(record)).toMatchObject(expected);
  });

  it("finds SPF and DMARC among other text", () => {
    const texts = ["v=spf10 -all", "x v=spf1", "V=SPF1  -all ", "v=DMARC1;p=none;", "v=DMARC10"];
    expect([spfRecordsOf(texts), dmarcRecordsOf(texts)]).toEqual([["V=SPF1 -all"], ["v=DMARC1; p=none"]]);
  });

  it.each([
    ["v=DMARC1; P = Reject", false, "reject"],
    ["v=DMARC1; rua=mailto:a@example.com", false, "none"],
    ["v=DMARC1; p=reject; sp=none", false, "reject"],
    ["v=DMARC1; p=reject; sp=none", true, "none"],
    ["v=DMARC1; p=quarantine", true, "quarantine"],
    ["v=DMARC1; p=reject; t=y", false, "quarantine"],
    ["v=DMARC1; p=none; t=y", false, "none"],
    ["v=DMARC1; p=rejekt", false, "none"],
  ])("reads %s, inherited %s, as %s", (record, inherited, policy) => {
    expect(dmarcPolicyOf(record, inherited)).toBe(policy);
  });
});

it("names providers from the table, and other hosts by their domain", () => {
  const nameservers = ["ns-1.awsdns-07.co.uk", "ns-2.awsdns-11.org", "ns.notcloudflare.com", "ns.host.co.uk"];
  expect(dnsProvidersOf(nameservers)).toEqual(["Amazon Route 53", "notcloudflare.com", "host.co.uk"]);
  expect(mailProvidersOf(["a-com.mail.protection.outlook.com", "google.com.example.net"])).toEqual([
    "Microsoft 365",
    "example.net",
  ]);
});
