import { describe, expect, it } from "vitest";
import { DAY, HOUR, iso, MINUTE } from "../../src/lifecycle/time.ts";
import { internet, START } from "../support/internet.ts";
import { add, addChannel, alerted, alerts, askedAt, show, skipTo, watch } from "../support/watching.ts";
import { fireCron, must, runFor } from "../support/worker.ts";

const NAME = "examp1e.com";
const become = (stage, facts = {}) => internet.registries.set(NAME, { stage, ...facts });

describe("a name on its way out", () => {
  it("is taken as registered at once and in silence", async () => {
    await addChannel();
    await add(NAME);
    await runFor(1);
    expect(await show(NAME)).toMatchObject({
      status: "registered",
      registrar: "Harbour Names Ltd",
      nameservers: ["ns1.example.net", "ns2.example.net"],
      abuse: { email: "abuse@registrar.example" },
      lastError: null,
    });
    expect(alerts()).toEqual([]);
  });

  it("alerts once at each stage, in order", async () => {
    await watch(NAME, { cadenceMinutes: 1, label: "Login page", tags: ["Acme"] });
    for (const stage of ["held", "redemptionPeriod", "pendingDelete", "available"]) {
      become(stage);
      await runFor(4);
    }
    expect(alerted()).toEqual(["hold", "redemptionPeriod", "pendingDelete", "available"]);
    expect(alerts("available")[0]).toMatchObject({
      fqdn: NAME,
      oldStatus: "pendingDelete",
      newStatus: "available",
      label: "Login page",
      tags: ["Acme"],
      rdap: { source: "rdap", statuses: [] },
    });
    expect(alerts("hold")[0]).toMatchObject({ oldStatus: "registered", newStatus: "registered" });
  });

  it("is confirmed in the very next run, whatever its cadence", async () => {
    await watch(NAME, { cadenceMinutes: 30 });
    become("available");
    const since = internet.now;
    await runFor(32);
    const [first, second] = askedAt(NAME, since);
    expect([second, alerts("available")[0].at]).toEqual([first + MINUTE, first + MINUTE]);
  });

  it("shows a sighting as unconfirmed, and forgets one that the next run does not share", async () => {
    await watch(NAME);
    become("pendingDelete");
    await runFor(1);
    expect(await show(NAME)).toMatchObject({ status: "registered", unconfirmed: "pendingDelete" });
    become("registered");
    await runFor(3);
    expect(await show(NAME)).toMatchObject({ status: "registered", unconfirmed: null });
    expect(alerts()).toEqual([]);
  });

  it("is not confirmed by a repeated cron, nor by checking now", async () => {
    await watch(NAME);
    become("available");
    await runFor(1);
    await fireCron();
    await must("POST", `/check/${NAME}`);
    expect(await show(NAME)).toMatchObject({ status: "registered", unconfirmed: "available" });
  });

  it("needs one run only after checking now has sighted the change", async () => {
    await watch(NAME, { cadenceMinutes: 1440 });
    become("available");
    expect((await must("POST", `/check/${NAME}`)).lookup.status).toBe("available");
    await runFor(1);
    expect(alerted()).toEqual(["available"]);
  });

  it("keeps its sighting and its facts through a registry's failure", async () => {
    await watch(NAME);
    const { expiresAt } = await show(NAME);
    become("available");
    await runFor(1);
    internet.registries.rdapFault = () => new Response(null, { status: 503 });
    internet.registries.whoisFault = () => "";
    await runFor(2);
    expect(await show(NAME)).toMatchObject({ status: "registered", unconfirmed: "available", expiresAt });
    expect((await show(NAME)).lastError).toMatch(/rdap\.verisign\.com.*error/);
    internet.registries.rdapFault = undefined;
    await runFor(1);
    expect(alerted()).toEqual(["available"]);
  });

  it("is reported when it was taken again between two checks", async () => {
    await watch(NAME);
    internet.registries.register(NAME, { registrar: "Quick Catch LLC" });
    await runFor(4);
    expect(alerts("reregistered")).toMatchObject([
      { details: { registrar: "Quick Catch LLC", previousRegistrar: "Harbour Names Ltd" } },
    ]);
  });

  it("alerts for each drop of the same day", async () => {
    await watch(NAME);
    for (let round = 0; round < 2; round++) {
      become("available");
      await runFor(3);
      internet.registries.register(NAME);
      await runFor(3);
    }
    expect(alerted().filter((event) => event !== "activated")).toEqual([
      "available",
      "registered",
      "available",
      "registered",
    ]);
  });

  it("records what the user did not ask to hear of", async () => {
    await watch(NAME, { cadenceMinutes: 1, notifyOn: ["dropping"] });
    for (const stage of ["redemptionPeriod", "available"]) {
      become(stage);
      await runFor(2);
    }
    expect(alerted()).toEqual(["redemptionPeriod"]);
    expect((await must("GET", "/events")).items.map(({ event }) => event)).toEqual(["available", "redemptionPeriod"]);
  });

  it("tells the owner of a new registrar, new name servers and a lock that has gone", async () => {
    await watch(NAME, { cadenceMinutes: 1, purpose: "own" });
    internet.registries.set(NAME, {
      registrar: "Elsewhere Inc",
      nameservers: ["ns.other.example"],
      statuses: ["active"],
    });
    await runFor(4);
    expect(alerted().sort()).toEqual(["lockRemoved", "nameserversChanged", "registrarChanged"]);
  });
});

describe("a name with no fixed cadence", () => {
  const OPENS = Date.parse("2027-01-15T19:00:00Z");

  async function watchPendingDelete() {
    become("pendingDelete", { changedAt: Date.parse("2027-01-10T09:30:00Z"), expiresAt: START - 74 * DAY });
    await watch(NAME, {});
  }

  it("has a forecast from the registry's last change", async () => {
    await watchPendingDelete();
    const forecast = {
      earliest: iso(OPENS),
      latest: iso(OPENS + 3 * HOUR),
      basis: expect.stringContaining("2027-01-10"),
    };
    expect((await show(NAME)).forecast).toEqual(forecast);
    expect(alerts("pendingDelete")[0].details).toEqual({ forecast });
  });

  it("is announced once, a day ahead", async () => {
    await watchPendingDelete();
    await skipTo(OPENS - DAY - 3 * MINUTE, 8);
    expect(alerts("dropSoon").map(({ at }) => at)).toEqual([OPENS - DAY]);
  });

  it("is checked every minute from two hours before its window, and long after a window that was wrong", async () => {
    await watchPendingDelete();
    await skipTo(OPENS - 2 * HOUR - 16 * MINUTE, 16);
    for (const from of [OPENS - 2 * HOUR, OPENS + 2 * DAY]) {
      await skipTo(from, 5);
      expect(askedAt(NAME, from - 1)).toHaveLength(5);
    }
    become("available");
    await runFor(2);
    expect(alerts("available")).toHaveLength(1);
    expect((await show(NAME)).checkEveryMinutes).toBe(5);
  });

  it("is checked every two minutes while it is young and on hold", async () => {
    become("held", { createdAt: START - 2 * DAY });
    await watch(NAME, {});
    const since = internet.now;
    await runFor(10);
    expect(askedAt(NAME, since)).toHaveLength(5);
  });

  it("alerts when somebody registers a name that was free", async () => {
    become("available");
    await watch(NAME, {});
    internet.registries.register(NAME);
    await runFor(35);
    expect(alerts("registered")).toMatchObject([{ oldStatus: "available", newStatus: "registered" }]);
    expect(alerts("activated")).toHaveLength(1);
  });
});
