import * as fc from "fast-check";
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { DEFAULT_SETTINGS } from "../../src/lifecycle/domain.ts";
import { csvHeader, csvRows } from "../../src/names/export.ts";
import { MAX_IMPORT_ROWS } from "../../src/names/import/read.ts";
import { fieldsIn } from "./reading.ts";

const seeded = { seed: 20_270_103, numRuns: 500 };

const pieces = [
  ...`=+-@'",;|\t\r\n \\[]#\0\ufeff\u2028\ud800é＝`,
  "SUM(A1)",
  "loom.net",
  "Domain",
  "*original",
  "```",
  "\x1b[0m",
];
const hostile = fc.oneof(
  fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 6 }).map((parts) => parts.join("")),
  fc.string({ unit: "binary", minLength: 1 }),
);
const time = fc.date({ min: new Date(0), max: new Date(4e12), noInvalidDate: true }).map((date) => date.toISOString());
const minutes = fc.option(fc.integer({ min: 1, max: 1440 }));

const domains = fc.array(
  fc.record({
    fqdn: fc.constantFrom("kiln.com", "xn--caf-dma.de", "shop.mill.co.uk"),
    status: fc.constant("registered"),
    expiresAt: fc.option(time),
    registrar: fc.option(hostile),
    purpose: fc.constantFrom("watch", "own"),
    label: fc.option(hostile),
    tags: fc.array(hostile, { maxLength: 3 }),
    paused: fc.boolean(),
    cadenceMinutes: minutes,
    healthCadenceMinutes: minutes,
    channels: fc.subarray(["-7f3a", "c91b"]),
    notifyOn: fc.option(fc.subarray(["dropping", "available"])),
    server: fc.constantFrom(null, "whois.example.net:43", "https://rdap.example.net/v1/"),
    manualExpiresAt: fc.option(time),
    alertOnAddressChange: fc.boolean(),
    mutedFindings: fc.subarray(["spfMissing", "dmarcMissing"]),
    maintenance: fc.option(fc.record({ from: time, until: time })),
  }),
  { maxLength: 5 },
);

const settingsOf = ({ status, expiresAt, registrar, ...settings }) => settings;
const imported = (file) => fieldsIn(file).map((fields) => ({ ...DEFAULT_SETTINGS, ...fields }));

describe("an export", () => {
  it.each([
    ["CSV in chunks", (all) => csvHeader() + csvRows(all.slice(0, 2)) + csvRows(all.slice(2))],
    ["JSON", (all) => JSON.stringify({ domains: all })],
  ])("as %s imports again with nothing lost", (_, write) => {
    fc.assert(
      fc.property(domains, (all) => void expect(imported(write(all))).toEqual(all.map(settingsOf))),
      seeded,
    );
  });

  it("has a column for every setting", () => {
    expect(csvHeader().trim().split(",")).toEqual(expect.arrayContaining(Object.keys(DEFAULT_SETTINGS)));
  });

  it("is CSV with no formula in it, whichever separator a spreadsheet expects", () => {
    fc.assert(
      fc.property(domains, (all) => {
        const csv = csvHeader() + csvRows(all);
        const { data, errors } = Papa.parse(csv, { delimiter: ",", skipEmptyLines: true });
        expect(errors).toEqual([]);
        expect(data.map((row) => row.length)).toEqual(Array(all.length + 1).fill(17));
        for (const cell of data.flat()) expect(cell).not.toMatch(/^\s*[=+\-@＝]/);
        expect(csv).not.toMatch(/[;\t\n]["\s]*[=+\-@＝]/);
      }),
      seeded,
    );
  });

  const typical = {
    ...DEFAULT_SETTINGS,
    fqdn: "harbour-books-online.co.uk",
    status: "registered",
    expiresAt: "2027-03-01T09:30:00.000Z",
    registrar: "Example Registrar Holdings, LLC",
    label: "Harbour Books: taken down in May",
    tags: ["harbour-books", "phishing"],
    channels: ["0f8fad5b-d9cb-469f-a165-70867728950e", "7c9e6679-7425-40de-944b-e07fc1f90ae7"],
  };

  it("leaves ordinary text as it is", () => {
    expect(csvRows([typical])).toContain(',watch,Harbour Books: taken down in May,"harbour-books, phishing",false,');
  });

  it("of the largest watchlist fits one import", () => {
    expect(fieldsIn(csvHeader() + csvRows(Array(MAX_IMPORT_ROWS).fill(typical)))).toHaveLength(MAX_IMPORT_ROWS);
  });
});
