import { describe, expect, it } from "vitest";
import { DAY, HOUR, MINUTE } from "../../src/lifecycle/time.ts";
import { internet, START } from "../support/internet.ts";
import { add, alerts, askedAt, names, runEvery, runLog, skipTo, watch } from "../support/watching.ts";
import { must, runFor } from "../support/worker.ts";

const slowDown = (seconds) => new Response(null, { status: 429, headers: { "retry-after": String(seconds) } });

/** One run in each minute, during which every answer moves the clock on. */
async function runSlowly(minutes, secondsEach) {
  internet.registries.rdapFault = () => {
    internet.now += secondsEach * 1000;
  };
  for (let minute = 0; minute < minutes; minute++) {
    internet.now -= internet.now % MINUTE;
    await runFor(1);
  }
}

describe("a registry too slow for all its names in one run", () => {
  it("is asked about each of them in turn", async () => {
    await watch(names(30));
    const since = internet.now;
    await runSlowly(4, 2);
    expect(Math.min(...names(30).map((name) => askedAt(name, since).length))).toBeGreaterThanOrEqual(2);
  });

  it("still has a turn for slower cadences and first checks", async () => {
    await watch(names(30));
    await watch("rarely.com", { cadenceMinutes: 5 });
    await add("new.com");
    const since = internet.now;
    await runSlowly(11, 2);
    expect(["rarely.com", "new.com"].filter((name) => askedAt(name, since).length === 0)).toEqual([]);
  });
});

describe("a registry that has asked for a long pause", () => {
  it("holds up no other, however many confirmations wait for it", async () => {
    await watch(names(45), { cadenceMinutes: 1, channels: [] });
    for (const name of names(45)) internet.registries.set(name, { stage: "pendingDelete" });
    await runFor(1);
    internet.registries.rdapFault = ({ name }) => (name.endsWith(".com") ? slowDown(3600) : undefined);
    await runFor(2);
    await add("later.com");
    await runFor(1);
    await add("later.org");
    await runFor(1);
    expect(askedAt("later.org")).toHaveLength(1);
  });

  it("is reported even though it was a user's look-up that it refused", async () => {
    await watch("squat.com");
    internet.registries.rdapFault = () => slowDown(86_400);
    await must("GET", "/lookup/other.com");
    await runEvery(10, 2 * HOUR);
    expect(alerts()).toMatchObject([{ event: "blind", details: { subject: "registry" } }]);
  });

  it("delays a reminder by little more than an hour, however rarely the name is checked", async () => {
    internet.registries.set("client.com", { expiresAt: START + 60 * DAY + 3 * HOUR });
    await watch("client.com", { purpose: "own", cadenceMinutes: 1440 });
    internet.registries.rdapFault = () => slowDown(86_400);
    await skipTo(START + 3 * HOUR, 1);
    await runEvery(10, 90 * MINUTE);
    expect(alerts("expiring")).toMatchObject([{ details: { verified: false } }]);
  });
});

describe("a reminder that waits for a paused registry", () => {
  it("is not written again in every run", async () => {
    internet.registries.set("client.com", { expiresAt: START + 60 * DAY + 10 * MINUTE });
    await watch("client.com", { cadenceMinutes: 1, notifyOn: ["expiring"] });
    internet.registries.rdapFault = () => slowDown(86_400);
    await runFor(9);
    const log = runLog();
    await runFor(4);
    expect(log.map(({ rowsWritten }) => rowsWritten)).toEqual([2, 2, 2, 2]);
  });
});

describe("a long failure", () => {
  const failWhere = (matches) => {
    internet.registries.rdapFault = ({ name }) => (matches(name) ? new Response(null, { status: 500 }) : undefined);
    internet.registries.whoisFault = ({ name }) => (matches(name) ? "" : undefined);
  };

  it("does not put a reminder off until the next retry", async () => {
    const due = START + 15 * HOUR;
    internet.registries.set("client.com", { expiresAt: due + 60 * DAY });
    await watch("client.com", { purpose: "own", cadenceMinutes: 1440 });
    failWhere((name) => name === "client.com");
    await must("POST", "/check/client.com");
    await skipTo(due - HOUR, 1);
    await skipTo(due, 1);
    expect(alerts("expiring")).toMatchObject([{ at: due }]);
  });

  it("of a registry is not reported again for each name as it comes back", async () => {
    await watch(names(10));
    failWhere(() => true);
    await runEvery(10, 2 * HOUR);
    failWhere((name) => name !== "squat-0.com" && name !== "nic.com");
    await runEvery(5, 30 * MINUTE);
    expect(alerts("blind")).toHaveLength(1);
    failWhere((name) => name === "squat-9.com");
    await runEvery(10, HOUR);
    expect(alerts("blind").map(({ fqdn }) => fqdn)).toEqual([null, "squat-9.com"]);
  });
});
