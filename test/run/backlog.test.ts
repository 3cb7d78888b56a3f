import { env } from "cloudflare:workers";
import { describe, expect, it } from "vitest";
import { eventOf } from "../../src/alerts/raise.ts";
import { HOUR } from "../../src/lifecycle/time.ts";
import { openDb } from "../../src/store/db.ts";
import { recordAlerts } from "../../src/store/events.ts";
import { internet } from "../support/internet.ts";
import { add, addChannel, alerts, beforeQueries, HOOK, names, runEvery, runLog, skipTo } from "../support/watching.ts";
import { must, runFor } from "../support/worker.ts";

const NAME = "examp1e.com";
const SLACK = "https://hooks.slack.com/services/T0/B0/x";
const down = () => new Response(null, { status: 503 });
const drop = () => internet.registries.set(NAME, { stage: "available" });

/** Watches one name, and gives the id of its channel. */
async function watchWith(target, fields = {}) {
  const id = await addChannel(target, fields);
  await add(NAME, { cadenceMinutes: 1 });
  await runFor(1);
  return id;
}

/** Owes a channel some lesser alerts, as the first health checks of a large import do. */
function owe(channel, count) {
  const change = { event: "down", details: { reason: "No answer." } };
  const owed = names(count, "client").map((fqdn) => ({
    event: eventOf(change, internet.now, fqdn),
    channels: [channel],
  }));
  return openDb(env.DB).batch(recordAlerts(owed));
}

describe("a channel with a backlog", () => {
  it("hears of a drop first", async () => {
    await owe(await watchWith(HOOK), 300);
    drop();
    await runFor(2);
    expect(alerts("available")).toHaveLength(1);
  });

  it("hears of a drop soon even if the first attempt fails", async () => {
    await owe(await watchWith(HOOK), 400);
    drop();
    await runFor(1);
    internet.receivers.fault = down;
    await runFor(1);
    internet.receivers.fault = undefined;
    await runFor(2);
    expect(alerts("available")).toHaveLength(1);
  });

  it("leaves the heartbeat its subrequest", async () => {
    await must("PUT", "/config/app/heartbeatUrl", { value: "https://hc-ping.com/check" });
    await owe(await watchWith(HOOK), 100);
    await runFor(1);
    expect(internet.contacted.filter((host) => host === "hc-ping.com")).toHaveLength(2);
  });

  it("costs few written rows while its receiver stays down", async () => {
    await owe(await watchWith(SLACK), 300);
    internet.receivers.fault = down;
    await runEvery(10, HOUR);
    const log = runLog();
    await runFor(3);
    expect(Math.max(...log.map(({ rowsWritten }) => rowsWritten))).toBeLessThanOrEqual(12);
  });

  it("gets all that it is owed as soon as it is back", async () => {
    await owe(await watchWith(HOOK), 2);
    internet.receivers.fault = down;
    await runEvery(30, 3 * HOUR);
    internet.receivers.fault = undefined;
    drop();
    await runFor(3);
    expect(alerts("down")).toHaveLength(2);
  });
});

describe("a digest that cannot be made", () => {
  it("stops no alert", async () => {
    await watchWith(HOOK, { digest: "daily" });
    beforeQueries((text) => {
      if (text.includes("INDEXED BY domains_by_renewal")) throw new Error("D1_ERROR: Exceeded its CPU time limit.");
    });
    drop();
    await skipTo(internet.now + 24 * HOUR, 2);
    expect(alerts("available")).toHaveLength(1);
  });
});
