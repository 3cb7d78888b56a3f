import { describe, expect, it } from "vitest";
import { fieldsIn, namesIn, read, refusal } from "./reading.ts";

describe("importing a plain list", () => {
  it("skips comments and blank lines, and counts lines across any line ends", () => {
    const { rows } = read(
      "# Client, north\r\nKiln.com\r\r\n// old\nloom[.]net # seized; see ticket\n\nhttps://mill.org/#a",
    );
    expect(rows).toEqual([
      { line: 2, fields: { fqdn: "Kiln.com" } },
      { line: 5, fields: { fqdn: "loom.net" } },
      { line: 7, fields: { fqdn: "https://mill.org/#a" } },
    ]);
  });

  it.each([
    ["a heading", "Domain name\nkiln.com\nloom.net"],
    ["a title", "Names to watch, spring\n\nDomains\nkiln.com\nloom.net"],
    ["quotes and commas", '"kiln.com",\n"loom.net"'],
    ["bullets", "domains:\n  - kiln.com\n  - loom.net"],
    ["numbers", "1. kiln.com\n2) loom.net"],
    ["a hosts file", "0.0.0.0 kiln.com\n127.0.0.1\tloom.net"],
    ["spaced defanging", "kiln [.] com\nloom [dot] net"],
    ["one line", "kiln.com, loom.net"],
    ["a date after each name", "kiln.com 2027-03-01\nloom.net 2027-04-01"],
    ["a Markdown fence", "```text\nkiln.com\nloom.net\n```\n"],
    [
      "dnstwist's terminal output",
      "*original  klin.com  192.0.2.1\n\x1b[34momission\x1b[0m  kiln.com  NS:ns1.host.net\nplural loom.net -",
    ],
  ])("reads a list with %s", (_, text) => {
    expect(namesIn(text)).toEqual(["kiln.com", "loom.net"]);
  });

  it("takes a second word as the server only if it is a WHOIS server", () => {
    expect(fieldsIn("kiln.ua\twhois.registry.example\nloom.ua nic.example:43\nmill.ua ns1.host.net")).toEqual([
      { fqdn: "kiln.ua", server: "whois.registry.example" },
      { fqdn: "loom.ua", server: "nic.example:43" },
      { fqdn: "mill.ua" },
    ]);
  });

  it("reports a line that it cannot take whole, even the first", () => {
    expect(namesIn("two words.com\nkiln.com loom.net\nmill.org")).toEqual(["?1", "?2", "mill.org"]);
    expect(namesIn("kilncom\nmill.org")).toEqual(["kilncom", "mill.org"]);
  });
});

describe("importing JSON", () => {
  it.each([
    ["names", '["kiln.com", "loom.net"]'],
    ["objects", '[{"domainId": 7, "domain": "kiln.com", "nameServers": ["ns1.host.net"]}, {"domain": "loom.net"}]'],
    ["an API's reply", '{"errors": [], "result": [{"name": "kiln.com"}, {"name": "loom.net"}], "page": {"n": 1}}'],
    ["a nested list", '{"reply": {"total": 2, "zones": [{"zone": "kiln.com"}, {"zone": "loom.net"}]}}'],
    ["an object keyed by name", '{"kiln.com": {"aliases": ["mill.org"]}, "loom.net": {}}'],
    ["JSON Lines", '{"domain": "kiln.com"}\n{"domain": "loom.net"}\n'],
    ["names and objects below a comment", '// spring\n["kiln.com", {"fqdn": "loom.net"},]'],
    [
      "dnstwist's report",
      '[{"fuzzer": "*original", "domain": "klin.com"}, {"fuzzer": "omission", "domain": "kiln.com"}, {"domain": "loom.net"}]',
    ],
  ])("reads %s", (_, text) => {
    expect(namesIn(text)).toEqual(["kiln.com", "loom.net"]);
  });

  it("does not take a single domain's name servers for the list", () => {
    expect(namesIn('{"name": "kiln.com", "nameservers": ["ns1.host.net"]}')).toEqual(["kiln.com"]);
  });

  it("reports each bad entry with its line and reads the rest", () => {
    const text = '[\n{"domain": "kiln.com"},\n{"domain": NaN},\n7,\n{"label": "]"},\n{"domain": "loom.net"}\n]';
    expect(namesIn(text)).toEqual(["kiln.com", "?3", "?4", "?5", "loom.net"]);
  });

  it("keeps a setting that first appears far down the file", () => {
    const domains = Array.from({ length: 300 }, (_, n) => ({
      fqdn: `kiln${n}.com`,
      ...(n === 299 && { paused: true }),
    }));
    expect(fieldsIn(JSON.stringify({ domains }))).toEqual(domains);
  });

  it.each([
    ['{"domains": ["kiln.com", "loo', "ends before"],
    ['["kiln.com"]\n["loom.net"]', "line 2"],
    ['{"north": ["kiln.com"], "south": ["loom.net"]}', "several lists"],
    ['[{"old": "kiln.com", "new": "loom.net"}]', "column option"],
  ])("refuses %s", (text, cause) => {
    expect(refusal(text).message).toContain(cause);
  });
});
