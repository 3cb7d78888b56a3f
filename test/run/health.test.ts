import { describe, expect, it } from "vitest";
import { DORMANT } from "../../scripts/simulator/dns.ts";
import { DAY, HOUR, iso, MINUTE } from "../../src/lifecycle/time.ts";
import { internet, START } from "../support/internet.ts";
import { add, addChannel, alerted, alerts, names, runLog, show, skipTo, watch } from "../support/watching.ts";
import { must, runFor } from "../support/worker.ts";

const NAME = "client.com";
const OWN = { purpose: "own", healthCadenceMinutes: 5 };

describe("health in a run", () => {
  it("alerts once, a minute after the first sighting, when a client's mail servers go", async () => {
    await watch(NAME, OWN);
    internet.dns.set(NAME, { MX: [] });
    let sightedAt = 0;
    internet.dns.fault = ({ type }) => {
      if (type === "MX") sightedAt ||= internet.now;
    };
    await runFor(12);
    expect(alerts("dnsChanged")).toMatchObject([
      { at: sightedAt + MINUTE, details: { changes: [{ type: "MX", after: [] }] } },
    ]);
  });

  it("is silent in a tag's maintenance window, which does not cover a drop", async () => {
    await must("PUT", "/config/app/tagMaintenance", {
      value: { Acme: { from: iso(START), until: iso(START + 20 * MINUTE) } },
    });
    await watch(NAME, { ...OWN, tags: ["Acme"], cadenceMinutes: 1 });
    internet.registries.set(NAME, { stage: "redemptionPeriod" });
    await runFor(15);
    expect(alerted()).toEqual(["redemptionPeriod"]);
    await runFor(12);
    expect(alerted()).toEqual(["redemptionPeriod", "down"]);
  });

  it("lists a name with an open finding as a problem until the finding is muted", async () => {
    internet.dns.set(NAME, { TXT: [] });
    await watch(NAME, OWN);
    await runFor(5);
    const { problems, health } = await show(NAME);
    expect(problems).toEqual(["findings"]);
    const muted = await must("PATCH", `/domains/${NAME}`, { mutedFindings: health.findings.map(({ code }) => code) });
    expect(muted.problems).toEqual([]);
  });

  it("lists a name whose certificate is about to expire as a problem, until it is replaced", async () => {
    internet.sites.set(NAME, { certificate: { expiresAt: START + 3 * DAY } });
    await watch(NAME, OWN);
    await runFor(12);
    expect((await must("GET", "/overview")).troubled).toMatchObject([{ problems: ["expiringCertificate"] }]);
    internet.sites.set(NAME, { certificate: { expiresAt: START + 80 * DAY } });
    await skipTo(START + 2 * HOUR, 12);
    expect((await show(NAME)).problems).toEqual([]);
  });

  it("notices within a day that a watched name has come alive", async () => {
    internet.dns.set("c1ient.com", DORMANT);
    await watch("c1ient.com", {});
    internet.dns.set("c1ient.com", { MX: ["10 mx.hostile.example."] });
    await skipTo(START + DAY + 5 * MINUTE, 4);
    expect(alerts("activated")).toMatchObject([{ details: { mailServers: ["mx.hostile.example"] } }]);
  });

  it("gets through as many own names as /budget says there is room for, inside the caps", async () => {
    const { roomFor } = await must("GET", "/budget");
    const count = roomFor.find(({ cadenceMinutes }) => cadenceMinutes === 5).ownNamesWithHealth;
    await watch(names(count), OWN);
    await runFor(12);
    const log = runLog();
    await runFor(10);
    expect(log.reduce((total, { healthChecks }) => total + healthChecks, 0)).toBeGreaterThanOrEqual(2 * count - 2);
    expect(Math.max(...log.map(({ subrequests }) => subrequests))).toBeLessThanOrEqual(50);
  });
});

describe("a digest", () => {
  it("comes at 08:00 UTC with its own channel's findings, expiries and drops", async () => {
    await addChannel(undefined, { digest: "daily" });
    internet.dns.set(NAME, { TXT: [] });
    internet.registries.set(NAME, { expiresAt: START + 20 * DAY });
    internet.registries.set("another-client.com", { expiresAt: START + 20 * DAY });
    internet.registries.set("c1ient.com", { stage: "pendingDelete" });
    await add(NAME, OWN);
    await add("c1ient.com");
    await add("another-client.com", { ...OWN, channels: [] });
    await runFor(8);
    await skipTo(START + 20 * HOUR - MINUTE, 4);
    const details = { findings: [{ fqdn: NAME }], expiries: [{ fqdn: NAME }], drops: [{ fqdn: "c1ient.com" }] };
    expect(alerts("digest")).toMatchObject([{ at: START + 20 * HOUR, details }]);
  });

  it("comes on Mondays when it is weekly, and not at all when it would be empty", async () => {
    await addChannel(undefined, { digest: "weekly" });
    const monday = Date.parse("2027-01-18T08:00:00Z");
    await skipTo(monday, 1);
    internet.registries.set(NAME, { expiresAt: monday + 20 * DAY });
    await add(NAME, OWN);
    for (const days of [1, 6, 7]) await skipTo(monday + days * DAY, 1);
    expect(alerts("digest").map(({ at }) => at)).toEqual([monday + 7 * DAY]);
  });
});
