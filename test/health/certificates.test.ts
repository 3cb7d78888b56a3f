import { describe, expect, inject, it } from "vitest";
import { createLogLimits } from "../../src/health/check.ts";
import { readIssued, readSubdomains } from "../../src/health/tls/logs.ts";
import { DAY, HOUR, iso, MINUTE, SECOND } from "../../src/lifecycle/time.ts";
import { createOutbound } from "../../src/net/outbound.ts";
import { internet, START } from "../support/internet.ts";
import { contextWith, NAME, named, settled, unavailable, watcher } from "./watcher.ts";

const lasting = (days, left) => ({
  validFrom: internet.now + (left - days) * DAY,
  expiresAt: internet.now + left * DAY,
});

describe("reminders", () => {
  it.each([
    ["1.2", "served"],
    ["1.3", "issued"],
    ["refused", "issued"],
  ])("come at 30, 7 and 1 days when TLS is %s", async (tls, source) => {
    internet.sites.set(NAME, { tls, certificate: lasting(365, 32) });
    const changes = await watcher({ cadence: 180 }).runFor(31.8 * DAY);
    const details = { expiresAt: iso(START + 32 * DAY), issuer: "Example Trust", source };
    expect(changes).toEqual(
      [30, 7, 1].map((daysLeft) => ({ event: "certificateExpiring", details: { ...details, daysLeft } })),
    );
  });

  it.each([90, 45, 6])(
    "stay quiet while a %i-day certificate has a quarter left, and come if it is not renewed",
    async (days) => {
      internet.sites.set(NAME, { certificate: lasting(days, days / 3) });
      const own = watcher({ cadence: days * 5 });
      expect(await own.runFor((days / 12) * DAY)).toEqual([]);
      expect(named(await own.runFor((days / 4 - days / 200) * DAY))).toEqual(Array(3).fill("certificateExpiring"));
    },
  );

  it("send one, not three, for a certificate that is added on its last day", async () => {
    internet.sites.set(NAME, { certificate: lasting(365, 0.9) });
    expect(named(await watcher().runFor(12 * HOUR))).toEqual(["certificateExpiring"]);
  });

  it("begin again for the next certificate", async () => {
    internet.sites.set(NAME, { certificate: lasting(365, 5) });
    const own = await settled();
    internet.sites.set(NAME, { certificate: lasting(365, 20) });
    expect(await own.runFor(DAY)).toMatchObject([{ details: { daysLeft: 20 } }]);
  });

  it("come from the last certificate seen when none can be read", async () => {
    internet.sites.set(NAME, { certificate: lasting(365, 31) });
    const own = await settled();
    internet.sites.set(NAME, { tls: "refused" });
    internet.sites.logFault = unavailable;
    expect(named(await own.runFor(2 * DAY))).toEqual(["certificateExpiring"]);
    expect(own.health().certificateError).toContain("could not be read");
  });
});

describe("findings", () => {
  it("reports an expiry, keeps it open while the port is closed, and closes it on renewal", async () => {
    internet.sites.set(NAME, { certificate: lasting(90, 0.5) });
    const own = await settled();
    expect(named(await own.runFor(DAY)).sort()).toEqual(["down", "findingOpened certificateExpired"]);
    internet.sites.set(NAME, { status: null });
    expect(await own.runFor(DAY)).toEqual([]);
    internet.sites.set(NAME, { status: 200, certificate: lasting(90, 90) });
    expect(named(await own.runFor(3 * HOUR)).sort()).toEqual(["findingResolved certificateExpired", "up"]);
  });

  it.each([
    ["shop.example.com", []],
    ["a.shop.example.com", ["certificateNameMismatch"]],
    ["example.com", ["certificateNameMismatch"]],
  ])("matches a wildcard against %s", async (fqdn, findings) => {
    internet.sites.set(fqdn, { certificate: { names: ["*.example.com"] } });
    expect((await settled({ fqdn })).findings()).toEqual(findings);
  });

  it.each([
    ["expired", "certificateExpired"],
    ["selfSigned", "certificateSelfSigned"],
    ["weak", "certificateWeakKey"],
  ])("judges what the real %s server sends", async (server, code) => {
    const address = { hostname: "127.0.0.1", port: inject("tls")[server].port };
    const hosts = [];
    internet.overrides.push({
      async tcp(host, _port, sent) {
        hosts.push(host);
        // A TLS 1.2 server ends its first flight with an empty ServerHelloDone.
        const isComplete = (bytes) => bytes.subarray(-4).join() === "14,0,0,0";
        return (await createOutbound().exchange(address, sent, { isComplete })).bytes;
      },
    });
    expect((await settled()).findings()).toEqual([code]);
    expect(new Set(hosts)).toEqual(new Set(["192.0.2.10"]));
  });
});

describe("certificate logs", () => {
  const asked = (log) => internet.sites.logsAsked.filter((request) => request.log === log);

  it("finds a renewal on a later page", async () => {
    internet.sites.set(NAME, { certificate: lasting(90, 2) });
    for (let count = 0; count < 120; count++) internet.sites.issue({ names: [NAME], ...lasting(90, 3) });
    internet.sites.issue({ names: [NAME], ...lasting(90, 80) });
    expect((await readIssued(NAME, contextWith(5))).expiresAt).toBe(START + 80 * DAY);
    expect(await readIssued(NAME, contextWith(1))).toBeUndefined();
  });

  it("falls back to crt.sh, where it finds a wildcard", async () => {
    internet.sites.logFault = (log) => (log === "certSpotter" ? unavailable() : undefined);
    internet.sites.issue({ names: ["*.example.com"], ...lasting(90, 89) });
    const found = await readIssued("shop.example.com", contextWith(5));
    expect(found).toMatchObject({ source: "issued", expiresAt: START + 89 * DAY, issuer: "Example Trust" });
  });

  it.each([() => new Response("<html>Error</html>"), () => Response.json([{ id: 1 }])])(
    "takes an unreadable reply for unknown (%#)",
    async (fault) => {
      internet.sites.logFault = fault;
      expect(await readIssued(NAME, contextWith(5))).toBeUndefined();
    },
  );

  it("sends the key to Cert Spotter alone", async () => {
    const keys = [];
    internet.sites.logFault = (_, request) => keys.push(request.headers.get("authorization")) && unavailable();
    await readIssued(NAME, contextWith(5, { certSpotterApiKey: "key" }));
    expect(keys).toEqual(["Bearer key", null]);
  });

  it("stays within both services' limits under constant demand", async () => {
    const logs = createLogLimits();
    for (; internet.now < START + HOUR; internet.now += 5 * SECOND) await readIssued(NAME, contextWith(5, {}, logs));
    expect(asked("certSpotter").length).toBeGreaterThan(80);
    expect(asked("certSpotter").length).toBeLessThanOrEqual(100);
    const inMinuteFrom = ({ at }) => asked("crtSh").filter((other) => other.at >= at && other.at <= at + MINUTE).length;
    expect(Math.max(...asked("crtSh").map(inMinuteFrom))).toBe(4);
  });

  it("asks Cert Spotter for subdomains at most ten times an hour", async () => {
    const logs = createLogLimits();
    for (; internet.now <= START + HOUR; internet.now += MINUTE) await readSubdomains(NAME, contextWith(5, {}, logs));
    expect(asked("certSpotter")).toHaveLength(10);
  });

  it("stays away for as long as a 429 asks", async () => {
    const logs = createLogLimits();
    internet.sites.logFault = () => new Response(null, { status: 429, headers: { "retry-after": "1200" } });
    for (; internet.now <= START + 30 * MINUTE; internet.now += MINUTE)
      await readIssued(NAME, contextWith(5, {}, logs));
    expect(asked("certSpotter").map(({ at }) => at)).toEqual([START, START + 20 * MINUTE]);
  });
});
