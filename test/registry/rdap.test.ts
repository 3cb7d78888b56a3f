import { describe, expect, it } from "vitest";
import { EMPTY_REGISTRATION } from "../../src/lifecycle/status.ts";
import { createOutbound } from "../../src/net/outbound.ts";
import { askRdap, MAX_RDAP_BYTES } from "../../src/registry/rdap/client.ts";
import { hurryDeadlines, internet, never } from "../support/internet.ts";

const server = { protocol: "rdap", host: "rdap.example", url: "https://rdap.example/v1/" };
const ask = (name = "kiosk.com", outbound = createOutbound()) => askRdap(outbound, server, name);

/** The registry gives these replies in turn. */
function answer(...replies) {
  internet.overrides.push({ http: () => replies.shift() });
}

const json = (status, body) => Response.json(body, { status });
const record = (members) => json(200, { objectClassName: "domain", ldhName: "KIOSK.COM.", ...members });
const redirect = (location) => new Response(null, { status: 302, headers: { location } });
const notFound = () => new Response(null, { status: 404 });

describe("an RDAP record", () => {
  it("gives every fact", async () => {
    const dates = { createdAt: Date.UTC(2011, 4), changedAt: Date.UTC(2026, 4), expiresAt: Date.UTC(2031, 4) };
    internet.registries.set("kiosk.com", { stage: "held", ...dates });
    expect((await ask()).registration).toEqual({
      ...dates,
      registrar: "Harbour Names Ltd",
      eppStatuses: ["client hold", "client transfer prohibited"],
      nameservers: ["ns1.example.net", "ns2.example.net"],
      dnssec: false,
      abuse: { email: "abuse@registrar.example", phone: "+1.5555550100" },
    });
  });

  it.each([
    [["pending delete", "redemption period"], "redemptionPeriod"],
    [["pending delete", "pending restore"], "redemptionPeriod"],
    [["redemptionPeriod"], "redemptionPeriod"],
    [["pending delete"], "pendingDelete"],
    ["PENDING_DELETE", "pendingDelete"],
    [["client delete prohibited", "auto renew period"], "registered"],
    [["reserved"], "reserved"],
    [["available"], "indeterminate"],
  ])("with the status %j is %s", async (status, expected) => {
    answer(record({ status }));
    expect((await ask()).status).toBe(expected);
  });

  it("survives members of the wrong shape, and a date that cannot be read", async () => {
    const events = [null, { eventAction: "expiration", eventDate: "soon" }];
    answer(record({ events, status: [7], entities: "none", nameservers: [{ ldhName: "<b>" }], secureDNS: [] }));
    expect(await ask()).toMatchObject({ status: "registered", registration: EMPTY_REGISTRATION });
  });

  it("prefers the registry's expiry date to the registrar's, and the later of two registrations", async () => {
    const events = [
      ["registrar expiration", "2030-01-01T00:00:00Z"],
      ["expiration", "2031-01-01T02:00:00+0200"],
      ["registration", "2026-01-01T00:00:00"],
      ["registration", "2011-01-01"],
    ].map(([eventAction, eventDate]) => ({ eventAction, eventDate }));
    answer(record({ events }));
    expect((await ask()).registration).toMatchObject({ expiresAt: Date.UTC(2031, 0), createdAt: Date.UTC(2026, 0) });
  });

  it("is capped in every text and list", async () => {
    const many = Array.from({ length: 500 }, (_, index) => index);
    const entities = [{ roles: ["registrar"], vcardArray: ["vcard", [["fn", {}, "text", `a\r\n${"b".repeat(999)}`]]] }];
    const nameservers = many.map((index) => ({ ldhName: `ns${index}.example.net` }));
    answer(record({ entities, nameservers, status: [...many.map((index) => `a${index}`), "server hold"] }));
    const { registration } = await ask();
    expect(registration.registrar).toBe(`a ${"b".repeat(198)}`);
    expect([registration.nameservers.length, registration.eppStatuses.length]).toEqual([20, 40]);
    expect(registration.eppStatuses).toContain("server hold");
  });

  it("may name the domain in Unicode alone", async () => {
    answer(json(200, { unicodeName: "café.com" }));
    expect((await ask("xn--caf-dma.com")).status).toBe("registered");
  });
});

describe("an RDAP 404", () => {
  const terms = { notices: [{ title: "Terms of use", description: ["All rights reserved. Rate limits apply."] }] };

  it.each([
    ["no body", notFound, "available"],
    ["an RDAP error and terms of use", () => json(404, { errorCode: 404, title: "Not Found", ...terms }), "available"],
    ["a reservation", () => json(404, { errorCode: 404, description: ["Registry Reserved"] }), "reserved"],
    ["a brand block", () => json(404, { errorCode: 404, title: "This name has been blocked" }), "reserved"],
    ["a web page", () => new Response("<h1>Not Found</h1>", { status: 404 }), "indeterminate"],
    ["a gateway's JSON", () => json(404, { message: "Not Found" }), "indeterminate"],
    ["a TLD that is not served", () => json(404, { errorCode: 404, title: "Unsupported TLD" }), "indeterminate"],
    ["another error inside", () => json(404, { errorCode: 500 }), "indeterminate"],
  ])("with %s", async (_, reply, status) => {
    answer(reply());
    expect((await ask()).status).toBe(status);
  });

  it.each([
    ["On the name collision list", "reserved"],
    ["The name violates our rules", "reserved"],
    ["KIOSK.COM is not available", "reserved"],
    ["This name can not be registered", "reserved"],
    ["Usage restrictions apply to this name", "reserved"],
    ["Apply for this name through our Dropzone", "pendingDelete"],
    ["We hold nothing about the requested zone", "indeterminate"],
    ["TLD com is not ours", "indeterminate"],
    ["Database unavailable", "indeterminate"],
    ["mykiosk.com not found", "indeterminate"],
    ["kiosk.com not found in this zone, see nic.com", "available"],
  ])("that says %j is %s", async (description, status) => {
    answer(json(404, { errorCode: 404, description: [description] }));
    expect((await ask()).status).toBe(status);
  });

  it("is reserved when a notice opens by saying so", async () => {
    answer(json(404, { errorCode: 404, notices: [{ title: "Note", description: ["This name is reserved."] }] }));
    expect((await ask()).status).toBe("reserved");
  });

  it("is no verdict when it carries the name's statuses", async () => {
    answer(json(404, { rdapConformance: [], ldhName: "kiosk.com", status: ["inactive"] }));
    expect((await ask()).status).toBe("indeterminate");
  });

  it.each([
    ["reserved.com", "RESERVED.COM"],
    ["kiosk.auction", "kiosk.auction"],
    ["xn--auction-caf-lbb.com", "auction-café.com"],
  ])("is not swayed by words in the name %s", async (name, spelling) => {
    answer(json(404, { errorCode: 404, description: [`${spelling} not found`] }));
    expect((await ask(name)).status).toBe("available");
  });
});

describe("an RDAP server that gives no verdict", () => {
  it.each([
    ["403", () => new Response("Forbidden", { status: 403 }), "refused"],
    ["503", () => new Response(null, { status: 503 }), "serverError"],
    ["throttling under another code", () => json(422, { errorCode: 422, title: "Too many requests" }), "throttled"],
    ["an empty 200", () => new Response(""), "unreadable"],
    ["an error under 200", () => json(200, { errorCode: 404 }), "unreadable"],
    ["another name's record", () => record({ ldhName: "other.com" }), "unreadable"],
    ["a name server's record", () => record({ objectClassName: "nameserver" }), "unreadable"],
    ["too much", () => new Response(" ".repeat(MAX_RDAP_BYTES + 1), { status: 404 }), "tooLarge"],
    ["a lost connection", () => Promise.reject(new Error("lost")), "unreachable"],
  ])("%s", async (_, http, reason) => {
    internet.overrides.push({ http });
    expect(await ask()).toMatchObject({ status: "indeterminate", reason });
  });

  it("passes on how long a 429 asks us to wait", async () => {
    answer(new Response(null, { status: 429, headers: { "retry-after": "120" } }));
    expect(await ask()).toMatchObject({ reason: "throttled", retryAfter: 120_000 });
  });

  it("is given up on when it is silent", async () => {
    hurryDeadlines();
    internet.overrides.push({ http: never });
    expect(await ask()).toMatchObject({ reason: "timeout", raw: null });
  });
});

describe("an RDAP redirect", () => {
  const elsewhere = "https://other.example/domain/kiosk.com";

  it.each([
    ["to a record elsewhere", elsewhere, record, "registered"],
    ["to a 404 elsewhere", elsewhere, notFound, "indeterminate"],
    ["to a 404 on the registry's new path", "/v2/domain/kiosk.com", notFound, "available"],
    ["to the registry's own missing page", "/maintenance", notFound, "indeterminate"],
    ["to another redirect", elsewhere, () => redirect(elsewhere), "indeterminate"],
  ])("%s is followed once", async (_, location, reply, status) => {
    answer(redirect(location), reply());
    expect((await ask()).status).toBe(status);
    expect(internet.contacted).toHaveLength(2);
  });

  it.each(["http://rdap.example/", "https://192.0.2.1/", "https://localhost/", "https://a:b@other.example/"])(
    "to %s is not followed",
    async (location) => {
      answer(redirect(location));
      expect((await ask()).reason).toBe("unreadable");
      expect(internet.contacted).toEqual(["rdap.example"]);
    },
  );

  it("is paid for from the budget", async () => {
    answer(redirect(elsewhere));
    expect((await ask("kiosk.com", createOutbound(1))).reason).toBe("budget");
  });
});
