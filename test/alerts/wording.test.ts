import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { dashboardLink, noticeOf, plainText } from "../../src/alerts/notice.ts";
import { clip, defang } from "../../src/alerts/text.ts";
import { summarise } from "../../src/alerts/wording.ts";
import { EVENT_NAMES } from "../../src/lifecycle/events.ts";
import { DASHBOARD, detailsWith, eventOf } from "./samples.ts";

const textOf = (...event) => plainText(noticeOf(eventOf(...event), DASHBOARD));

it.each([...EVENT_NAMES, "test"])("sums up %s in a sentence of one line", (event) => {
  const details = detailsWith("Harbour\r\nNames, Inc.")[event];
  expect(summarise({ event, details }, "examp1e.com")).toMatch(/^[^\r\n]+[^.]\.$/);
});

it("words a drop as not registered, and promises no more", () => {
  expect(textOf("available")).toBe(
    [
      "Not registered: examp1e[.]com",
      "examp1e[.]com is not registered, though it may be premium or blocked.",
      "Label: Phishing case · Tags: acme",
      "Detected: 2027-01-11 12:00 UTC",
      "Next: If you want the name, try to register it now, before someone else does.",
      "https://watch.example.org/#/domains/examp1e.com",
    ].join("\n"),
  );
});

it("gives the window of a coming drop, and advises a backorder", () => {
  expect(textOf("dropSoon")).toMatch(/between 2027-01-12 19:00 UTC and 2027-01-12 22:00 UTC.*Place a backorder/s);
});

it("tells a registry's automatic year from a plain expiry", () => {
  const summaryOf = (renewalUnconfirmed) =>
    eventOf("expired", { details: { expiresAt: "2027-01-10T00:00:00.000Z", renewalUnconfirmed } }).summary;
  expect(summaryOf(true)).toContain("renewal unconfirmed");
  expect(summaryOf(false)).toBe("examp1e.com reached its expiry date on 2027-01-10.");
});

it("advises the holder to restore a name, and a watcher to backorder it", () => {
  expect(textOf("redemptionPeriod", { purpose: "own" })).toContain("Next: Ask the registrar to restore it");
  expect(textOf("redemptionPeriod", { purpose: "watch" })).toMatch(/Next: .*backorder/);
});

it("does not say that a certificate has time left when it has run out", () => {
  const details = { expiresAt: "2027-01-08T11:00:00.000Z", daysLeft: -3, issuer: null, source: "served" };
  expect(textOf("certificateExpiring", { details })).toMatch(/not valid after 2027-01-08 11:00 UTC\.\nDays left: 0\n/);
});

it("shows how an international name reads, beside its ASCII form", () => {
  expect(textOf("available", { fqdn: "xn--caf-dma.fr" })).toMatch(/xn--caf-dma\[\.\]fr.*Reads as: café\[\.\]fr/s);
});

it("lists everything in a digest, and leaves out the client when there is none", () => {
  const text = textOf("digest", { fqdn: null, label: null, tags: [] });
  expect(text).toMatch(/^Weekly digest\n.*drops\[\.\]example.*expiries\[\.\]example.*findings\[\.\]example/s);
  expect(text).not.toMatch(/Label|Tags|Reads as|\n\n/);
});

it.each([
  ["https://watch.example.org/", "https://watch.example.org/#/domains/a.com"],
  ["http://localhost:8787/a(b)/?x#y", "http://localhost:8787/a%28b%29/#/domains/a.com"],
  ["javascript:alert(1)", null],
  ["not a URL", null],
])("links from the dashboard address %s", (address, link) => {
  expect(dashboardLink(address, "a.com")).toBe(link);
});

describe("defanging", () => {
  it.each([
    ["Go to https://a.evil.example/x now.", "Go to https[:]//a[.]evil[.]example/x now."],
    ["пример.рф, evil。example, 😀.ws", "пример[.]рф, evil[.]example, 😀[.]ws"],
    ["evil\u200b.\u00adexample", "evil[.]example"],
    ["v=spf1 include:_spf.evil.example ip4:192.0.2.1", "v=spf1 include:_spf[.]evil[.]example ip4:192[.]0[.]2[.]1"],
    ["@here abuse@evil.example", "[@]here abuse@evil[.]example"],
    ["Names, Inc. Wait... 株式会社。以上", "Names, Inc. Wait... 株式会社。以上"],
  ])("turns %j into %j", (text, defanged) => {
    expect(defang(text)).toBe(defanged);
  });

  it("leaves no host whatever surrounds it", async () => {
    const around = fc.string({ unit: fc.constantFrom(..."a.[]:/@ \u200b\u200d\u0301。") });
    const property = fc.property(around, around, (before, after) => {
      const text = defang(`${before}evil.example${after}`);
      expect(text).toContain("evil[.]example");
      expect(text).not.toMatch(/\w\.\w|:\/\//);
    });
    await fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});

it("clips text without cutting a character in two", () => {
  expect([clip("ab😀cd", 4), clip("ab😀cd", 5), clip("ab😀cd", 6)]).toEqual(["ab…", "ab😀…", "ab😀cd"]);
});
