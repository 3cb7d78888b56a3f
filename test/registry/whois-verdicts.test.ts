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
% Todos los derechos reservados.
% Premium names: https://names.example/
% This notice is the property of the registry, which keeps all rights
% reserved.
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
    "$: no existe",
    "This name is still available",
    "Object(s) not found",
    "Not found:\n  $",
    "No data found [ No match for ]",
    "Not found - the name is not a registered domain.",
    "The queried object does not exist: the last record was removed (not found)",
    "Domain: $\nStatus: Not registered, and may be free if it is valid\nAvailable: Yes",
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
    ["a denial cut off within the name", 'No match for "kio'],
    ["a denial of another kind of object", "No match for nameserver $"],
    ["a denial by one registrar", "$ is not registered with this registrar"],
    ["a denial of the TLD", "No entries found for this TLD"],
    ["a denial for now", "No data found at the moment"],
    ["a denial with a reason that we do not know", "The queried object does not exist: see rule 12"],
    ["the same on the next line", "The queried object does not exist:\nSee rule 12"],
    ["an error code", "502 Not found"],
    ["a gateway's JSON", '{"error": true}\nNot found'],
    ["a name that breaks the rules", "Domain name is too short\nNo match"],
    ["a question put to the wrong server", "Wrong top level domain\nNo match"],
    ["a second status", "Domain: $\nStatus: free\nStatus: lottery"],
    ["a second status further down", "Domain: $\nStatus: free\n\nStatus: lottery"],
    ["a field that says otherwise", "Domain: $\nStatus: not registered\nAvailable: No"],
    ["a release date under its label", "Domain: $\nAvailable:\n  2031-06-04"],
    ["a contact's name", "Domain: $\nName: Available"],
    ["a line of a description", "Domain: $\ndescr: Kiosk Ltd\n  No match"],
    ["a contact's status", "Domain: $\n\nAdmin contact:\nStatus: free"],
    ["an empty list of servers", "Domain: $\n\nName servers:\n  Not found"],
    ["a hold in a wrapped sentence", "No match\nThe name is suspended while we\nlook into a claim."],
    ["a hold in a few words", "No match\n% In quarantine"],
    ["a hold in Spanish", "No match\nNombre reservado"],
    ["a hold in Russian", "No match\nИмя зарезервировано"],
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
    ["No match\nQuota exceeded, you may ask tomorrow", "throttled"],
    ["Rate limited\nNot found", "throttled"],
    ["Lookup failed\nNo match", "serverError"],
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
    "The queried object does not exist: reserved",
    "The queried object does not exist:\nOn the name collision list",
    "No match\nThis name is reserved and may go only to a town.",
    "No match\n\nThis is a premium name.",
    "Domain: $\n\n>>> The name violates our rules",
    "% reserved: government",
    "Domain:\nname: $\nstatus: Disputed",
    "Domain:\nname: $\nstatus: PendingRegistration",
    "Domain: $\nStatus: UNASSIGNABLE",
    "Domain: $\nEstado / Status: RESERVED\nCreation Date: 2009-01-02",
  ])("is reserved: %j", (reply) => {
    expect(read(reply)).toEqual({ status: "reserved" });
  });

  it("is registered when it is blocked but has an expiry date", () => {
    expect(read("domain: $\nstatus: BLOCKED\nexpires: 2031-05-04").status).toBe("registered");
  });

  it("is registered when it is restricted but delegated, and not when it is the registry's own", () => {
    const statusOf = (status) => read(`domain: $\nnserver: ns1.example.net\nstatus: ${status}`).status;
    expect(["Restricted", "Reserved"].map(statusOf)).toEqual(["registered", "reserved"]);
  });
});

describe("a WHOIS reply about a name that the registry is handing out", () => {
  it.each([
    "This name is available by application through our Dropzone.",
    "No entries found\n% The domain is in auction",
    "% release process: waiting",
    "Domain:\nname: $\nstatus: AtAuction",
  ])("is pending delete: %j", (reply) => {
    expect(read(reply).status).toBe("pendingDelete");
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
