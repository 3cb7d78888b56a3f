import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { MAX_IMPORT_BYTES, MAX_IMPORT_ROWS, readWatchlist } from "../../src/names/import/read.ts";
import { namesIn, raw, read, refusal, utf8 } from "./reading.ts";

describe("encodings", () => {
  const text = "Domain;Preis\r\nbücher.de;9 €\r\n";
  const utf16 = (content) => Buffer.from(content, "utf16le");

  it.each([
    ["UTF-8 with a mark", utf8(`\ufeff${text}`)],
    ["UTF-16LE", utf16(`\ufeff${text}`)],
    ["UTF-16BE", utf16(`\ufeff${text}`).swap16()],
    ["UTF-16LE without a mark", utf16(text)],
    ["UTF-16BE without a mark", utf16(text).swap16()],
    ["Windows-1252 with DOS's end mark", raw(`${text.replace("€", "\x80")}\x1a`)],
  ])("reads %s", (_, bytes) => {
    expect(namesIn(bytes)).toEqual(["bücher.de"]);
  });

  it.each([
    ["windows-1251", "\xef\xf0\xe8\xec\xe5\xf0.com", "пример.com"],
    ["windows-1250", "bia\xb3y.pl", "biały.pl"],
    ["macintosh", "b\x8ackerei.de", "bäckerei.de"],
  ])("asks for the encoding of a name in %s", (encoding, bytes, name) => {
    const file = raw(`kiln.com\n${bytes}`);
    expect(refusal(file).message).toMatch(/line 2.*encoding option/);
    expect(namesIn(file, { encoding })).toEqual(["kiln.com", name]);
  });

  it("does not garble UTF-8 names because of one stray byte", () => {
    expect(refusal(raw("caf\xc3\xa9.fr\n# \xff")).message).toContain("encoding option");
  });

  it("needs no encoding when only ignored columns are in an unknown one", () => {
    expect(namesIn(raw("Domain,Notes\nkiln.com,\xef\xf0\xe8\xec\xe5\xf0"))).toEqual(["kiln.com"]);
  });

  it("refuses an encoding that is unknown or does not fit", () => {
    expect(refusal("kiln.com", { encoding: "klingon" }).message).toContain("no known encoding");
    expect(refusal(raw("kiln.com\nb\xfccher.de"), { encoding: "utf-8" }).message).toContain("Line 2");
  });
});

describe("files that are not lists", () => {
  it.each([
    ["PK\x03\x04\x14\0", /workbook.*CSV/],
    ["\xd0\xcf\x11\xe0\xa1\xb1", /workbook.*CSV/],
    ["%PDF-1.7", /PDF.*Copy/],
    ["\x1f\x8b\x08", /gzip.*Unpack/],
    ["\x89PNG\r\n\x1a\n\0\0\0\r", /binary.*CSV/],
    ["<!DOCTYPE html><p>kiln.com", /HTML.*CSV/],
    [" \r\n", /empty/],
  ])("names the cause and the way out for %j", (bytes, message) => {
    expect(refusal(raw(bytes)).message).toMatch(message);
  });
});

describe("limits", () => {
  it.each([
    ["a list", (names) => names.join("\n")],
    ["one line", (names) => names.join(" ")],
    ["a table", (names) => `Domain,Owner\n${names.join(",A\n")},A`],
    ["JSON", JSON.stringify],
  ])("reads the most rows of %s, and refuses one more", (_, write) => {
    const names = Array.from({ length: MAX_IMPORT_ROWS }, (_, n) => `kiln${n}.com`);
    expect(namesIn(write(names))).toEqual(names);
    expect(refusal(write([...names, "loom.net"]))).toMatchObject({
      tooLarge: true,
      message: expect.stringContaining("25,000"),
    });
  });

  it("refuses more tags than fit in memory", () => {
    expect(refusal(`Domain,Tags\n${`kiln.com,${"a;".repeat(1000)}\n`.repeat(501)}`).message).toContain("500,000 tags");
  });

  it("reports an oversized row or entry, and reads the next", () => {
    const long = "x".repeat(40_000);
    expect(namesIn(`Domain,Label\nkiln.com,${long}\nloom.net,A`)).toEqual(["?2", "loom.net"]);
    expect(namesIn(JSON.stringify([{ fqdn: "kiln.com", label: long }, "loom.net"]))).toEqual(["?1", "loom.net"]);
  });

  it("does not pass on deeply nested JSON", () => {
    const { rows } = read(`[{"fqdn": "kiln.com", "tags": ${"[".repeat(2000)}${"]".repeat(2000)}}]`);
    expect(rows[0].fields.tags).toEqual([null]);
  });

  it("reads the most bytes, and refuses one more", () => {
    expect(namesIn("kiln.com #".padEnd(MAX_IMPORT_BYTES, "x"))).toEqual(["kiln.com"]);
    expect(refusal(new Uint8Array(MAX_IMPORT_BYTES + 1))).toMatchObject({
      tooLarge: true,
      message: expect.stringContaining("8 MiB"),
    });
  });
});

describe("fuzzing", () => {
  const seeded = { seed: 20_270_102, numRuns: 1500 };

  it("answers any input with rows in order or with a message", () => {
    const pieces = [...',;\t|"\n\r #[]{}:\\', "kiln.com", "Domain", "fqdn", "label", "é", '"domain":', "__proto__"];
    const soup = fc
      .array(fc.constantFrom(...pieces), { maxLength: 40, size: "max" })
      .map((parts) => utf8(parts.join("")));
    const column = fc.constantFrom(undefined, undefined, "2", "label");
    fc.assert(
      fc.property(fc.oneof(soup, soup, fc.uint8Array()), column, (bytes, column) => {
        const reading = readWatchlist(bytes, { column });
        if (!reading.ok) return void expect(reading.message).toMatch(/^[A-Z].+\.$/);
        const lines = reading.rows.map(({ line }) => line);
        expect(lines).toEqual(lines.toSorted((a, b) => a - b));
        for (const { fields } of reading.rows) expect(fields.fqdn).toBeTypeOf("string");
      }),
      seeded,
    );
  });

  const table = fc.record({
    columns: fc.shuffledSubarray(["Domain", "Label", "Auth code", "Notes"], { minLength: 4 }),
    separator: fc.constantFrom(",", ";", "\t", "|"),
    lineEnd: fc.constantFrom("\n", "\r\n", "\r"),
    quoted: fc.boolean(),
    title: fc.constantFrom([], ["Domains"], ["Spring list, all clients", ""]),
  });
  const names = ["kiln.com", "loom.net", "mill.org", "oast.de"];

  function linesOf({ columns, separator, quoted }) {
    const rows = names.map((name) => columns.map((column) => ({ Domain: name, Label: "Shop" })[column] ?? "SECRET"));
    return [columns, ...rows].map((cells) => cells.map((cell) => (quoted ? `"${cell}"` : cell)).join(separator));
  }

  it("reads a table the same in any shape", () => {
    fc.assert(
      fc.property(table, (shape) => {
        expect(read([...shape.title, ...linesOf(shape)].join(shape.lineEnd)).rows).toEqual(
          names.map((fqdn, n) => ({ line: shape.title.length + n + 2, fields: { fqdn, label: "Shop" } })),
        );
      }),
      { ...seeded, numRuns: 300 },
    );
  });

  it("neither repeats another column nor loses the other rows when a row is damaged", () => {
    const damage = fc.record({ at: fc.nat(40), cut: fc.nat(1), put: fc.constantFrom("", '"', "separator", "\n") });
    fc.assert(
      fc.property(table, damage, (shape, { at, cut, put }) => {
        const lines = linesOf(shape);
        lines[2] = [...lines[2]].toSpliced(at, cut, put === "separator" ? shape.separator : put).join("");
        const reading = read([...shape.title, ...lines].join(shape.lineEnd));
        expect(JSON.stringify(reading)).not.toMatch(/SEC|RET/i);
        expect(reading.rows.map(({ fields }) => fields.fqdn)).toEqual(expect.arrayContaining(names.toSpliced(1, 1)));
      }),
      seeded,
    );
  });
});
