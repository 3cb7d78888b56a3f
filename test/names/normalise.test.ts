import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { MAX_INPUT_LENGTH, normaliseName, unicodeOf } from "../../src/names/normalise.ts";

const seeded = { seed: 20_270_101, numRuns: 500 };

describe("normalising a name", () => {
  it.each([
    ["  Harbour-Books.COM. ", "harbour-books.com"],
    ["https://user:pw@harbour.org:8443/a b?c=d#e", "harbour.org"],
    ["https://harbour.org\\@other.net/", "harbour.org"],
    ["https://harbour.org/?next=https://other.net/", "harbour.org"],
    ["hxxps[:]//harbour[.]net/pay", "harbour.net"],
    ["harbour (dot) net", "harbour.net"],
    ["<harbour.net>", "harbour.net"],
    ["*.harbour.net", "harbour.net"],
    ["abuse@harbour.net", "harbour.net"],
    ["\ufeffhar\u00adbour\u200b.co.uk\u200e", "harbour.co.uk"],
    ["ＨＡＲＢＯＵＲ。com", "harbour.com"],
    ["straße.de", "xn--strae-oqa.de"],
    ["пример.рф", "xn--e1afmkfd.xn--p1ai"],
  ])("reads %j as %s", (typed, fqdn) => {
    expect(normaliseName(typed)).toMatchObject({ ok: true, fqdn });
  });

  it.each([
    ["", "empty"],
    ["192.0.2.1", "IP address"],
    ["http://[2001:db8::1]:80/", "IP address"],
    ["0xc0.0.2.1", "IP address"],
    ["co.uk", "public suffix"],
    [".com", "public suffix"],
    ["harbour", "no TLD"],
    ["harbour.notatld", "not a known TLD"],
    ["harbour.onion", "not a known TLD"],
    ["harbour.za", "co.za"],
    [`${"a".repeat(64)}.com`, "at most 63"],
    [`${"abcdefghi.".repeat(26)}com`, "at most 253"],
    [`harbour.com/${"a".repeat(MAX_INPUT_LENGTH)}`, "at most 2048"],
    ["harbour..com", "empty label"],
    ["harbour_books.com", "letters, digits and hyphens"],
    ["-harbour.com", "hyphen"],
    ["hafenbücher-.de", "hyphen"],
    ["xn--a.com", /Punycode|characters/],
    ["two words.com", "spaces"],
    ["harbour.com, abuse@other.net", "one name at a time"],
    ["https://harbour.com/ https://other.net/", "one name at a time"],
    ["harbour.com/\nother.net", "one name at a time"],
  ])("refuses %j, and says why", (typed, cause) => {
    expect(normaliseName(typed)).toEqual({ ok: false, reason: expect.stringMatching(cause) });
  });

  it.each([
    ["shop.example.com", "example.com", null],
    ["record.com.br", "record.com.br", null],
    ["example.co.uk", "example.co.uk", null],
    ["someone.github.io", "github.io", "github.io"],
    ["someone.duckdns.org", "duckdns.org", "duckdns.org"],
    ["github.io", "github.io", null],
  ])("knows whose registration %s has", (fqdn, registrable, provider) => {
    expect(normaliseName(fqdn)).toEqual({ ok: true, fqdn, registrable, provider });
  });

  it("takes both spellings of an IDN as one domain, and can show either", () => {
    expect(normaliseName("café.de")).toEqual(normaliseName("xn--caf-dma.de"));
    expect(normaliseName("cafe\u0301.de")).toMatchObject({ fqdn: "xn--caf-dma.de" });
    expect(unicodeOf("xn--caf-dma.de")).toBe("café.de");
  });

  const name = fc
    .tuple(fc.stringMatching(/^[a-zéüñ][a-z\déüñ]{0,12}(-[a-z\d]{1,6})?$/), fc.constantFrom("com", "co.uk", "de", "рф"))
    .map((parts) => parts.join("."));
  const disguises = [
    (text) => text.toUpperCase(),
    (text) => text.normalize("NFD"),
    (text) => `${text}.`,
    (text) => text.replaceAll(".", "[.]"),
    (text) => `hxxps://${text}:8443/login?next=a.org`,
    (text) => `${text[0]}\u200b${text.slice(1)}`,
    (text) => `"${text}"`,
    (text) => ` \t${text}\u00a0\n`,
  ];

  it("gives the same name however it is pasted", () => {
    fc.assert(
      fc.property(name, fc.subarray(disguises), (plain, chosen) => {
        const pasted = chosen.reduce((text, disguise) => disguise(text), plain);
        expect(normaliseName(pasted)).toMatchObject({ ok: true, fqdn: new URL(`https://${plain}`).hostname });
      }),
      seeded,
    );
  });

  it("accepts only DNS names, which stay the same when read again in either spelling", () => {
    const noise = fc.oneof(
      fc.string({ unit: "binary", maxLength: 3 }),
      fc.string({ maxLength: 6 }),
      fc.constant("xn--"),
    );
    let accepted = 0;
    fc.assert(
      fc.property(noise, noise, name, (first, second, plain) => {
        const result = normaliseName(first + second + plain);
        if (!result.ok) return;
        accepted++;
        expect(result.fqdn).toMatch(/^([a-z\d]([a-z\d-]{0,61}[a-z\d])?\.)+[a-z][a-z\d-]+$/);
        expect(`.${result.fqdn}`.endsWith(`.${result.registrable}`)).toBe(true);
        expect(normaliseName(result.fqdn)).toEqual(result);
        expect(normaliseName(unicodeOf(result.fqdn))).toEqual(result);
      }),
      { ...seeded, numRuns: 3000 },
    );
    expect(accepted).toBeGreaterThan(100);
  });
});
