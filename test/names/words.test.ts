import { describe, expect, it } from "vitest";
import { combineWords, MAX_SEARCH_NAMES } from "../../src/names/words.ts";
import { raw, utf8 } from "./reading.ts";

const defaults = { prefixes: [], suffixes: [], tlds: ["com"] };
const combine = (text, options = {}) => combineWords(utf8(text), { ...defaults, ...options });
const numbered = (count) => Array.from({ length: count }, (_, n) => `w${n},${count - n}`).join("\n");

describe("names for a bulk search", () => {
  it("tries every prefix with every suffix and TLD", () => {
    expect(combine("Kiln", { prefixes: ["", "get"], suffixes: ["-hq"], tlds: [".COM", "co.uk", "com"] }).names).toEqual(
      ["kiln-hq.com", "kiln-hq.co.uk", "getkiln-hq.com", "getkiln-hq.co.uk"],
    );
  });

  it("takes names as they are, reduced to the registrable name and without repeats", () => {
    const { names } = combine("# ideas\nhttps://shop.kiln.org/a\nkiln.org # again\nice cream\ncafé", {
      prefixes: ["my"],
    });
    expect(names).toEqual(["kiln.org", "myicecream.com", "xn--mycaf-fsa.com"]);
  });

  it("reports each bad word with its line", () => {
    expect(combine("kiln\nand/or\nloom.notatld\nmill-")).toEqual({
      ok: true,
      names: ["kiln.com"],
      rejected: [
        { line: 2, input: "and/or", reason: expect.stringContaining("letters") },
        { line: 3, input: "loom.notatld", reason: expect.stringContaining("TLD") },
        { line: 4, input: "mill-.com", reason: expect.stringContaining("hyphen") },
      ],
    });
  });

  it.each([
    ["the order of the list", "kiln, loom\nmill", undefined],
    ["a column headed rank", "Top words\nRank,Word\n10,mill\n9,loom\n1,kiln", undefined],
    ["a numbered column", "mill\t30\nkiln\t4\nloom\t5", "2"],
    ["a count, highest first", 'word,count\nmill,999\nloom,"1,200"\nkiln,"12,000"', "Count"],
    ["thousands with points", "Wort;Platz\nmill;1.200\nloom;900\nkiln;3", "platz"],
    ["fractions", "term;score\nmill;1,250\nloom;2,5\nkiln;3", "score"],
    ["columns set apart by spaces", "3 mill\n1 kiln\n2 loom", "1"],
  ])("keeps the top words by %s", (_, text, rankColumn) => {
    expect(combine(text, { top: 2, rankColumn })).toEqual({ ok: true, names: ["kiln.com", "loom.com"], rejected: [] });
  });

  it("finds the top words of a list far longer than a search", () => {
    expect(combine(numbered(50_000), { top: 2, rankColumn: "2" }).names).toEqual(["w49999.com", "w49998.com"]);
  });

  it("reports a word whose rank is not a number", () => {
    expect(combine("word,rank\nkiln,1\nloom,n/a").rejected).toEqual([
      { line: 3, input: "loom", reason: "Its rank is not a number." },
    ]);
  });

  it.each(["Account,Kiln Ltd\nDomain,Code\nkiln.org,secret", "kiln.org,secret"])(
    "searches no other column of %j",
    (text) => {
      expect(combine(text)).toEqual({ ok: true, names: ["kiln.org"], rejected: [] });
    },
  );

  it.each([
    ["no TLD", "kiln", { tlds: [] }, "at least one TLD"],
    ["an unknown TLD", "kiln", { tlds: ["notatld"] }, ".notatld"],
    ["a name given as a TLD", "kiln", { tlds: ["loom.com"] }, ".loom.com"],
    ["a prefix with a dot", "kiln", { prefixes: ["www."] }, '"www."'],
    ["a missing rank column", "word,rank\nkiln,1", { rankColumn: "votes" }, '"votes"'],
    ["a top of zero", "kiln", { top: 0 }, "whole number"],
    ["too many words", numbered(MAX_SEARCH_NAMES + 1), {}, "Set top"],
    ["too many combinations", numbered(5001), { tlds: ["com", "net"] }, "10,002 names"],
  ])("refuses %s", (_, text, options, cause) => {
    expect(combine(text, options)).toEqual({ ok: false, message: expect.stringContaining(cause) });
  });

  it("refuses a workbook", () => {
    expect(combineWords(raw("PK\x03\x04"), defaults).message).toContain("workbook");
  });
});
