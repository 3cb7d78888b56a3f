import { describe, expect, it } from "vitest";
import { EMPTY_REGISTRATION } from "../../src/lifecycle/status.ts";
import { readDate } from "../../src/registry/whois/dates.ts";
import { readWhois } from "../../src/registry/whois/read.ts";

const recordOf = (name, ...lines) => readWhois(lines.join("\r\n"), name).registration;
const at = Date.parse;

describe("a WHOIS record", () => {
  it("gives every fact of the gTLD form", () => {
    const record = recordOf(
      "kiosk.com",
      "   Domain Name: KIOSK.COM",
      "   Updated Date: 2029-03-04T05:06:07Z",
      "   Creation Date: 2011-05-04T10:00:00Z",
      "   Registrar Registration Expiration Date: 2030-05-04T10:00:00Z",
      "   Registry Expiry Date: 2031-05-04T10:00:00Z",
      "   Registrar: Harbour Names Ltd",
      "   Registrar Abuse Contact Email: abuse@harbour.example",
      "   Registrar Abuse Contact Phone: +1.5555550100",
      "   Domain Status: clientHold https://icann.org/epp#clientHold",
      "   Domain Status: autoRenewPeriod (https://icann.org/epp#autoRenewPeriod)",
      "   Name Server: NS2.EXAMPLE.NET.",
      "   Name Server: NS1.EXAMPLE.NET",
      "   DNSSEC: signedDelegation",
      ">>> Last update of whois database: 2030-01-01T00:00:00Z <<<",
    );
    expect(record).toEqual({
      registrar: "Harbour Names Ltd",
      createdAt: at("2011-05-04T10:00:00Z"),
      changedAt: at("2029-03-04T05:06:07Z"),
      expiresAt: at("2031-05-04T10:00:00Z"),
      eppStatuses: ["auto renew period", "client hold"],
      nameservers: ["ns1.example.net", "ns2.example.net"],
      dnssec: true,
      abuse: { email: "abuse@harbour.example", phone: "+1.5555550100" },
    });
  });

  it("is registered with name servers but no status or expiry, as in .eu", () => {
    const reply = `Domain: kiosk.eu\n\nTechnical:\n  Organisation: Other\n\nRegistrar:\n  Name: Harbour
\nName servers:\n  ns1.kiosk.eu (2001:db8::1)\n  ns2.kiosk.eu 192.0.2.1\n`;
    expect(readWhois(reply, "kiosk.eu")).toEqual({
      status: "registered",
      registration: { ...EMPTY_REGISTRATION, registrar: "Harbour", nameservers: ["ns1.kiosk.eu", "ns2.kiosk.eu"] },
    });
  });

  it("takes no date or status from a contact, an address or the reply's own stamp", () => {
    const record = recordOf(
      "kiosk.ua",
      ...["domain: kiosk.ua", "nserver: ns1.example.net", ""],
      ...["contact-id: h-1", "status: pendingDelete", "created: 2001-01-01", ""],
      ...["Registrant:", "  City: Perth", "  State: Western Australia", ""],
      ...["[Whois]", "Updated: 2030-01-01T00:00:00Z"],
    );
    expect(record).toEqual({ ...EMPTY_REGISTRATION, nameservers: ["ns1.example.net"] });
  });

  it.each([
    ["ru", "free-date: 2031-06-05\npaid-till: 2031-05-04"],
    ["pl", "option expiration date: 2033.01.01\nrenewal date: 2031.05.04 00:00:00"],
    ["jp", "[State]   Connected (2031/05/04)"],
    ["tw", "   Record expires on 2031-05-04 (YYYY-MM-DD)"],
    ["tk", "Record will expire on: 05/04/2031"],
    ["pt", "Data de expiração / Expiration Date (dd/mm/yyyy): 04/05/2031"],
    ["pf", "Expire (JJ/MM/AAAA) : 04/05/2031"],
    ["xx", "Domain expired: 2031-05-04"],
    ["xx", "Valid through: 2031-05-04"],
    ["sn", "Date d'expiration: 2031-05-04"],
    ["tr", "Expires on..............: 2031-May-04."],
    ["uk", "Relevant dates:\n    Expiry date:  04-May-2031"],
  ])("finds the expiry date in .%s", (tld, lines) => {
    expect(recordOf(`kiosk.${tld}`, `domain: kiosk.${tld}`, lines).expiresAt).toBe(at("2031-05-04"));
  });

  it("has no expiry date when that cannot be read", () => {
    const record = recordOf("kiosk.xx", "Domain: kiosk.xx", "Registrar: Harbour", "Expiry Date: soon");
    expect(record).toEqual({ ...EMPTY_REGISTRATION, registrar: "Harbour" });
  });

  it.each([
    ["-T dn,ace nic.de", "nic.de"],
    ["nic.jp/e", "nic.jp"],
  ])("may echo the whole query %j", (query, name) => {
    expect(recordOf(name, `Domain Name: ${query}`, "", "Domain Status: ok").eppStatuses).toEqual(["active"]);
  });

  it("may be a form with numbered lines", () => {
    const record = recordOf("kiosk.xx", "1a. Domain Name : kiosk.xx", "4b. Primary NS : ns1.example.net");
    expect(record.nameservers).toEqual(["ns1.example.net"]);
  });

  it.each(["Domain Name:", "Domain:\nname:"])("is not believed when it is another name's, under %j", (label) => {
    const reply = `${label} kiosk.xx.example.net\nCreation Date: 2020-01-02\n`;
    expect(readWhois(reply, "kiosk.xx")).toEqual({ status: "indeterminate", reason: "unreadable" });
  });

  it("keeps control characters and long text out", () => {
    const { registrar } = recordOf("kiosk.xx", "Domain: kiosk.xx", `Registrar: A\u001b[2J\u202eB ${"c".repeat(900)}`);
    expect(registrar).toBe(`A [2JB ${"c".repeat(193)}`);
  });
});

describe("a WHOIS date", () => {
  it.each([
    ["2031-05-04T10:20:30.123Z", "2031-05-04T10:20:30Z"],
    ["2031-05-04T10:20:30-03:30", "2031-05-04T13:50:30Z"],
    ["2031-05-04 10:20:30+03", "2031-05-04T07:20:30Z"],
    ["2031/05/04 10:20:30 (JST)", "2031-05-04T01:20:30Z"],
    ["04-05-2031 10:20:30 GMT+1", "2031-05-04T09:20:30Z"],
    ["4.5.2031 10:20:30", "2031-05-04T10:20:30Z"],
    ["Sun May  4 10:20:30 UTC 2031", "2031-05-04T10:20:30Z"],
    ["20310504 10:20:30", "2031-05-04T10:20:30Z"],
    ["20310504 #123456", "2031-05-04"],
    ["2031. 05. 04.", "2031-05-04"],
    ["4th May 2031", "2031-05-04"],
    ["May 4, 2031", "2031-05-04"],
    ["May-04-2031", "2031-05-04"],
    ["4 de agosto de 2031", "2031-08-04"],
    ["05/24/2031", "2031-05-24"],
  ])("%j is %s", (text, expected) => {
    expect(readDate(text)).toBe(at(expected));
  });

  it.each(["", "-", "2031-02-30", "0001-01-01T00:00:00Z", "1970-01-01", "9999-12-31", "11/01", "30th April each year"])(
    "%j is none",
    (text) => {
      expect(readDate(text)).toBeNull();
    },
  );
});
