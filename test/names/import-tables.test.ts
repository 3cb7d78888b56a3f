import { describe, expect, it } from "vitest";
import { normaliseName } from "../../src/names/normalise.ts";
import { fieldsIn, namesIn, read, refusal } from "./reading.ts";

describe("finding the names in a table", () => {
  it.each([
    [
      "a registrar's export",
      "Domain Name,Registrar,Forwarding\nkiln.com,Names.com,mill.org\nloom.net,Names.com,mill.org",
    ],
    ["semicolons and commas", "sep=;\r\nKunde;Domäne;Preis\r\nA, B;kiln.com;9,50\r\n;;\r\nC;loom.net;1,00\r\n"],
    ["tabs", "Owner\tDOMAIN_NAME\n\tkiln.com\nAnn\tloom.net"],
    ["a Markdown table", "| Domain | Owner |\n| --- | :-- |\n| kiln.com | A |\n| loom.net | B |"],
    ["padded titles", "Domains,,\nAccount:,mill.org,\nDomains,2,\n,,\nId,Domain,Owner\n1,kiln.com,A\n2,loom.net,B"],
    ["a title over no header", "Domains,\n1,kiln.com\n2,loom.net"],
    ["no header", "2027-01-01,kiln.com,ns1.host.net,it@mill.org\n2027-02-01,loom.net,ns2.host.net,it@mill.org"],
    ["headings that we do not know", "Asiakas,Verkkotunnus\nA,kiln.com\nB,loom.net"],
    ["a commented header and row", "# domain,seen\nkiln.com,May\n#mill.org,May\nloom.net,June"],
    ["row numbers", "#,Domain\n#1,kiln.com\n#2,loom.net"],
    ["two files joined", "\ufeffDomain,Label\nkiln.com,A\n\ufeffDomain,Label\nloom.net,B"],
    ["a header sorted in among the rows", "kiln.com,A\nDomain,Owner\nloom.net,B"],
    ["a note of two lines before the name", 'Notes,Domain\n"one,\ntwo",kiln.com\n"say ""hi""",loom.net'],
    ["rows without their last cells", "Domain,Label,Notes\nkiln.com\nloom.net"],
    ["a separator after each row", "Domain,Label\nkiln.com,A,\nloom.net,B,"],
    ["the same names twice", "Site,Link\nkiln.com,https://kiln.com/\nloom.net,https://loom.net/"],
    ["dnstwist's report", "fuzzer,domain,dns_ns\n*original,klin.com,\nomission,kiln.com,ns.host.net\nplural,loom.net,"],
  ])("reads %s", (_, text) => {
    expect(namesIn(text)).toEqual(["kiln.com", "loom.net"]);
  });

  it("says what it assumed", () => {
    expect(read("Spring list\nDomain;Label;Auth code\nkiln.com;A;x").notes).toEqual([
      'Read names from "Domain" of a table separated by semicolons, with its header on line 2.',
      'Ignored "Auth code".',
      "Skipped as a title (line 1).",
    ]);
  });

  it("asks which column when two could be meant, and takes a heading or a number", () => {
    const text = "Old site,New site\nkiln.com,loom.net";
    expect(refusal(text).message).toMatch(/"Old site", "New site".*column option/);
    expect(namesIn(text, { column: "new site" })).toEqual(["loom.net"]);
    expect(namesIn(text, { column: "1" })).toEqual(["kiln.com"]);
    expect(refusal(text, { column: "3" }).message).toContain("from 1 to 2");
  });

  it("stops at a second table, whose columns mean something else", () => {
    expect(namesIn("Domain,Owner\nkiln.com,A\n\nServer,Domain\nns1.host.net,loom.net")).toEqual(["kiln.com", "?4"]);
  });

  it('does not take the value "domain" in a feed for a header', () => {
    expect(namesIn("type,value\ndomain,kiln.com\ndomain,bad_name\ndomain,loom.net")).toEqual([
      "kiln.com",
      "bad_name",
      "loom.net",
    ]);
  });

  it("reads 1,000 rows of which a few are broken, and gives each of those its line", () => {
    const broken = { 100: "no such name,A,x", 400: '"kiln.com,A,x', 700: ",A,x", 900: "kiln.com,A,B,x" };
    const lines = Array.from({ length: 1000 }, (_, n) => broken[n + 2] ?? `kiln${n}.com,"Client ${n}",x`);
    const { rows } = read(["Domain,Label,Registrar", ...lines].join("\n"));
    expect(rows).toHaveLength(1000);
    expect(rows.filter(({ fields }) => !normaliseName(fields.fqdn).ok).map(({ line }) => line)).toEqual([
      100, 400, 700, 900,
    ]);
    expect(rows.at(-1)).toEqual({ line: 1001, fields: { fqdn: "kiln999.com", label: "Client 999" } });
  });
});

describe("settings in a table", () => {
  it("takes label, tags, purpose and cadence, and leaves out what is empty", () => {
    expect(
      fieldsIn('Domain,LABEL,Tags,Purpose,Cadence (minutes)\nkiln.com, Shop ,"a; b, c",Own,15\nloom.net,,,,'),
    ).toEqual([
      { fqdn: "kiln.com", label: "Shop", tags: ["a", "b", "c"], purpose: "own", cadenceMinutes: 15 },
      { fqdn: "loom.net" },
    ]);
  });

  it.each([
    ["60,0", 60],
    ["2 h", 120],
    ["Daily", 1440],
    ["1.440", 1440],
    ["auto", undefined],
    ["1.000", "1.000"],
    ["1.5", "1.5"],
    ["constructor", "constructor"],
  ])("reads the cadence %j as %j", (cell, minutes) => {
    expect(fieldsIn(`Domain;Cadence\nkiln.com;${cell}`)[0].cadenceMinutes).toBe(minutes);
  });

  it("ignores columns of someone else's file that only share a setting's name", () => {
    const text = "Domain,Server,Maintenance,Purpose\nkiln.com,web01.host.net,yes,Main site";
    expect(fieldsIn(text)).toEqual([{ fqdn: "kiln.com" }]);
  });

  it("passes on a mistyped purpose, so that its row is refused", () => {
    expect(fieldsIn("Domain,Purpose\nkiln.com,own\nloom.net,onw")[1].purpose).toBe("onw");
  });
});

describe("transfer codes and passwords", () => {
  it.each([
    ["a whole row", "Domain,Auth code\nkiln.com,SECRET", ["kiln.com"]],
    ["a row without its name", "Domain,Auth code\nSECRET\nkiln.com,x", ["?2", "kiln.com"]],
    ["a row without its label", "Domain,Label,Password\nkiln.com,SECRET", ["?2"]],
    ["a row pushed right", "Domain,Notes,Password,Label\nkiln.com,a,b,SECRET,", ["?2"]],
    ["a row with another separator", "Domain,Code\nkiln.com,x\nloom.net;SECRET", ["kiln.com", "?3"]],
    ["a row quoted whole", 'Domain,Code\n"https://kiln.com/,SECRET"', ["kiln.com"]],
    ["an open quote", 'Domain,Label,Code\nkiln.com,"A,SECRET\nloom.net,"B",SECRET', ["?2", "loom.net"]],
    ["two stray quotes", 'Domain,Label,Code\nkiln.com,"A,SECRET\nloom.net,B",SECRET\nmill.org,C,x', ["?2", "mill.org"]],
    ["stray quotes in a note", 'Domain,Note,Code\nkiln.com,"A,SECRET\nloom.net,B",SECRET', ["?2"]],
    [
      "the rest of a broken note",
      'Domain,Note\nkiln.com,"code:\nSECRET,keep" safe\nloom.net,x',
      ["kiln.com", "?3", "loom.net"],
    ],
    ["a first row taken for a header", "kilncom,SECRET\nloom.net,SECRET", ["loom.net"]],
    ["a list", "kiln.com SECRET\nSECRET loom.net", ["kiln.com", "?2"]],
    [
      "broken JSON",
      '[{"domain": "kiln.com", "code": SECRET}, {"domain": "loom.net"}, "SECRET"]',
      ["?1", "loom.net", "?1"],
    ],
  ])("are not repeated from %s", (_, text, names) => {
    expect(namesIn(text)).toEqual(names);
    expect(JSON.stringify(read(text))).not.toMatch(/secret/i);
  });
});
