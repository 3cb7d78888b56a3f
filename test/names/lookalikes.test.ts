import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { generateLookalikes, MAX_LOOKALIKES, TECHNIQUES } from "../../src/names/lookalikes/generate.ts";
import { normaliseName, unicodeOf } from "../../src/names/normalise.ts";

const find = (brand, name) => generateLookalikes(brand).find(({ unicode }) => unicode === name);

const EXAMPLES = [
  ["homoglyph", "example.com", "exarnple.com"],
  ["homoglyph", "toolbox.com", "t00lb0x.com"],
  ["omission", "example.com", "exmple.com"],
  ["omission", "xn--e1afmkfd.xn--p1ai", "примр.рф"],
  ["otherTld", "example.com", "example.cm"],
  ["otherTld", "example.co.uk", "example.uk"],
  ["transposition", "example.co.uk", "exmaple.co.uk"],
  ["repetition", "example.com", "exammple.com"],
  ["plural", "bakery.com", "bakeries.com"],
  ["addedWord", "example.com", "example-login.com"],
  ["transliteration", "xn--bckerei-5wa.de", "baeckerei.de"],
  ["transliteration", "xn--caf-dma.de", "cafe.de"],
  ["hyphenation", "example.com", "exam-ple.com"],
  ["hyphenation", "my-tool-box.com", "mytoolbox.com"],
  ["missingDot", "example.com", "wwwexample.com"],
  ["missingDot", "example.co.uk", "exampleco.uk"],
  ["neighbouringKey", "example.com", "exsmple.com"],
  ["vowelSwap", "example.com", "exomple.com"],
  ["idnHomoglyph", "example.com", "exạmple.com"],
  ["idnHomoglyph", "space.com", "ѕрасе.com"],
  ["soundAlike", "photo.com", "foto.com"],
  ["insertion", "example.com", "exasmple.com"],
  ["addition", "example.com", "example7.com"],
  ["bitFlip", "example.com", "ehample.com"],
  ["subdomain", "example.com", "ple.com"],
];

describe("lookalikes", () => {
  it.each(EXAMPLES)("%s turns %s into %s", (technique, brand, name) => {
    expect(find(brand, name)?.technique).toBe(technique);
  });

  it("has an example of every technique", () => {
    expect(new Set(EXAMPLES.map(([technique]) => technique))).toEqual(new Set(TECHNIQUES));
  });

  it.each([
    ["example.com", "examp1e.com", "ehample.com"],
    ["example.com", "exmple.com", "xample.com"],
    ["space.com", "ѕрасе.com", "spаce.com"],
    ["пример.рф", "примр.рф", "примерs.рф"],
  ])("for %s ranks %s above %s", (brand, likely, unlikely) => {
    expect(find(brand, likely).score).toBeGreaterThan(find(brand, unlikely).score);
  });

  it("are distinct registrable names, likeliest first, without the brand", () => {
    const label = fc.stringMatching(/^[a-zäé\d]{1,8}(-[a-z]{1,5})?$/);
    fc.assert(
      fc.property(label, fc.constantFrom("com", "co.uk", "de", "рф"), (label, suffix) => {
        const brand = new URL(`https://${label}.${suffix}`).hostname;
        fc.pre(normaliseName(brand).ok);
        const found = generateLookalikes(brand);
        const [names, scores] = [found.map(({ fqdn }) => fqdn), found.map(({ score }) => score)];
        expect(names.length).toBeGreaterThan(100);
        expect(new Set([brand, ...names]).size).toBe(names.length + 1);
        expect(names.map((fqdn) => normaliseName(fqdn).registrable)).toEqual(names);
        expect(found.map(({ unicode }) => unicode)).toEqual(names.map(unicodeOf));
        expect(scores).toEqual(scores.filter((score) => score > 0 && score <= 1).sort((a, b) => b - a));
      }),
      { seed: 20_270_104, numRuns: 30 },
    );
  });

  it.each([50, 63])("stay within the limits for a label of %i letters", (length) => {
    const found = generateLookalikes(`${"".padEnd(length, "aeiousdw")}.com`);
    expect(found.length).toBeGreaterThan(500);
    expect(found.length).toBeLessThanOrEqual(MAX_LOOKALIKES);
    expect(found.filter(({ fqdn }) => fqdn.indexOf(".") > 63)).toEqual([]);
  });
});
