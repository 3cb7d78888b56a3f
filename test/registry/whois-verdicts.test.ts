import { describe, expect, it } from "vitest";
import { readWhois } from "../../src/registry/whois/read.ts";

/** `$` stands for the name. */
const read = (reply, name = "kiosk.xx") => readWhois(reply.replaceAll("$", name), name);

const TERMS = `
% All rights reserved. Rights restricted by copyright. Access is rate limited.
% Queries to this service, for the good of all, are
% throttled. Your access will be throttled or rate limited for misuse.
% You may use this service to check whether a domain name is available or not.
% We reserve the right to suspend a client that sends us, in our sole opinion,
% too many queries. If a name is reserved or blocked it cannot be registered.
`;

describe("a WHOIS reply about a free name", () => {
  const replies = [
    'No match for "$".',
    "No match!!",
    "NOT FOUND",
    "Not found: $",
    "% nothing found",
    "%ERROR:101: no entries found",
    "%ERROR:103: Domain is not registered",
    "$ is free",
    "$ - No Match",
    "$: no entries found.",
    "Nincs talalat / No match",
    "Domain: $\nStatus: free",
    "Domain:\t$\nStatus:\tAVAILABLE",
    "domain_name: $\nquery_status: 220 Available",
    "Domain Name: $\nDomain Status: No Object Found",
    "Domain name $ does not exist in database!",
    "Domain $ is available for purchase",
    "This domain name has not been registered.",
    "We do not have an entry in our database matching your query.",
    "% No data was found to match the request criteria.",
    "No information available about domain name $ in the registry database.",
    "The queried object does not exist: no such name",
    "El dominio no se encuentra registrado",
  ];

  it.each(replies)("is available: %j", (reply) => {
    expect(read(reply)).toEqual({ status: "available" });
    expect(read(`${TERMS}\n${reply}\n${TERMS}`)).toEqual({ status: "available" });
  });

  it.each(["reserved.xx", "too-many.xx", "limit-exceeded.xx", "xn--caf-dma.xx"])("is available for %s", (name) => {
    expect(read('No match for "$".', name).status).toBe("available");
  });

  it("may spell the name in Unicode", () => {
    expect(read("Domain: café.de\nStatus: free", "xn--caf-dma.de").status).toBe("available");
  });
});

describe("a WHOIS reply that only sounds like a free name", () => {
  it.each([
    ["terms of use alone", TERMS],
    ["terms that quote the verdict", 'A reply of "No match" does not show that a name is free.'],
    ["terms wrapped before the verdict", "The registry gives no warranty about a name that is\nnot found\n"],
    ["terms wrapped in capitals", "WE GIVE NO WARRANTY THAT THE NAME IS\nAVAILABLE FOR REGISTRATION."],
    ["terms wrapped after the verdict", "Domain not found\nis what we answer during an update."],
    ["a pointer to the web", "% Available on web at https://whois.example/"],
    ["no match for another name", 'No match for "iosk.xx".'],
    ["a free status for another name", "Domain: other.xx\nStatus: free"],
    ["a server that does not hold the TLD", "Domain not found.\n\nThis TLD has no whois server."],
    ["a retired service", "No match\n\nThis WHOIS service has been retired."],
    ["a missing database", "Error: database not found"],
    ["a web server", "404 Not Found"],
    ["a web page", "<html><body>\nNot found\n</body></html>"],
    ["an invalid name", "Domain: $\nStatus: invalid"],
    ["a status that we do not know", "Domain: $\nStatus: auction\n\nNo match"],
    ["a record that calls itself free", "Domain: $\nStatus: available\nExpires: 2031-05-04"],
    ["a reply cut off after the name", "Domain Name: $\n"],
    ["an echo of the question", "not-found.xx"],
  ])("is indeterminate: %s", (_, reply) => {
    expect(read(reply)).toEqual({ status: "indeterminate", reason: "unreadable" });
  });

  it.each([
    ["a status of NOT AVAILABLE", "Domain: $\nStatus: NOT AVAILABLE"],
    ["a release date", "domain....: $\nstatus....: Registered\navailable.: 4.6.2031"],
    ["a holder who calls itself so", "Domain: $\nRegistrar: Harbour\n\nRegistrant:\n  No match for $"],
    ["a registrar's denial after the record", 'Domain Name: $\nCreation Date: 2020-01-02\n\nNo match for "$".'],
  ])("is registered: %s", (_, reply) => {
    expect(read(reply).status).toBe("registered");
  });
});

describe("a WHOIS server that does not answer the question", () => {
  it.each([
    ["% Quota exceeded", "throttled"],
    ["You have exceeded the allowed connection rate.", "throttled"],
    ["% Error: 5 Connection refused; access control limit reached.", "throttled"],
    ["Your client has been throttled.", "throttled"],
    ["%% Too many requests...", "throttled"],
    ["Server too busy, try again later", "throttled"],
    ["No match\nQuery limit exceeded. If this persists, write to us.", "throttled"],
    ["Requests of this client are not permitted.", "refused"],
    ["Domain: $\nStatus: 440 Request Denied", "refused"],
    ["Database error\nNo entries found", "serverError"],
    ["The service is currently unavailable.", "serverError"],
  ])("%j is %s", (reply, reason) => {
    expect(read(reply)).toEqual({ status: "indeterminate", reason });
  });

  it("is left alone for as long as it asks, up to a day", () => {
    expect(read("Quota exceeded, to be renewed in 90 seconds").retryAfter).toBe(90_000);
    expect(read("In grace period: wait 9999999 seconds").retryAfter).toBe(86_400_000);
  });
});

describe("a WHOIS reply about a withheld name", () => {
  it.each([
    "Reserved by the registry",
    "This name is reserved by the registry.",
    "Domain not found.\nThis name is not available for registration.",
    "This domain cannot be registered because of our naming rules.",
    "Domain: $\nStatus: UNASSIGNABLE",
    "Domain: $\nEstado / Status: RESERVED\nCreation Date: 2009-01-02",
  ])("is reserved: %j", (reply) => {
    expect(read(reply)).toEqual({ status: "reserved" });
  });

  it("is registered when it is blocked but has an expiry date", () => {
    expect(read("domain: $\nstatus: BLOCKED\nexpires: 2031-05-04").status).toBe("registered");
  });
});

describe("a WHOIS status", () => {
  it.each([
    ["com", "redemptionPeriod https://icann.org/epp#redemptionPeriod\nStatus: pendingDelete", "redemptionPeriod"],
    ["com", "pendingRestore\nStatus: pendingDelete", "redemptionPeriod"],
    ["com", "pendingDelete", "pendingDelete"],
    ["com", "clientDeleteProhibited", "registered"],
    ["org", "PENDING DELETE RESTORABLE", "redemptionPeriod"],
    ["org", "PENDING DELETE SCHEDULED FOR RELEASE", "pendingDelete"],
    ["it", "pendingDelete / redemptionPeriod", "redemptionPeriod"],
    ["ca", "to be released", "pendingDelete"],
    ["ee", "deleteCandidate", "pendingDelete"],
    ["nz", "210 PendingRelease", "redemptionPeriod"],
    ["nl", "in quarantine", "redemptionPeriod"],
    ["nl", "pendingDelete", "redemptionPeriod"],
    ["se", "deactivated", "redemptionPeriod"],
    ["se", "quarantine", "pendingDelete"],
    ["se", "system", "reserved"],
    ["dk", "Reserved", "registered"],
  ])("in .%s, %j is %s", (tld, status, expected) => {
    expect(read(`Domain: $\nStatus: ${status}\n`, `kiosk.${tld}`).status).toBe(expected);
  });

  it("counts when the registry leaves its TLD off the name", () => {
    expect(read("Domain: kiosk\nStatus: QUARANTINE", "kiosk.be").status).toBe("redemptionPeriod");
  });

  it("is read by its own registry's sense of an ambiguous sentence", () => {
    const statuses = ["kiosk.fi", "kiosk.xx"].map((name) => read("Domain not available", name).status);
    expect(statuses).toEqual(["reserved", "indeterminate"]);
  });
});
