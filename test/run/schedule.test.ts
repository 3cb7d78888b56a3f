import { evictAllDurableObjects } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { describe, expect, it } from "vitest";
import { DAY, HOUR, MINUTE } from "../../src/lifecycle/time.ts";
import { hurryDeadlines, internet, never, START } from "../support/internet.ts";
import { add, addChannel, alerts, askedAt, names, runEvery, runLog, show, skipTo, watch } from "../support/watching.ts";
import { fireCron, must, runFor, send } from "../support/worker.ts";

const asked = (suffix, since) =>
  internet.registries.asked.filter(({ name, at }) => name.endsWith(suffix) && at > since);
const throttle =
  (headers) =>
  ({ name }) =>
    name.endsWith(".com") ? new Response(null, { status: 429, headers }) : undefined;
const spendRows = (rows) => env.DB.prepare("UPDATE usage SET rows_written = ?").bind(rows).run();

describe("the schedule", () => {
  it("contacts nobody while the watchlist is empty", async () => {
    await runFor(3);
    expect(internet.contacted).toEqual([]);
  });

  it("keeps a full mix of cadences on time, for one written row a check", async () => {
    const [quick, slow] = [names(20, "quick"), names(125, "slow", "org")];
    await add(quick, { cadenceMinutes: 1 });
    await add(slow, { cadenceMinutes: 5 });
    await runFor(12);
    const [since, log] = [internet.now, runLog()];
    await runFor(10);
    expect(new Set(quick.map((name) => askedAt(name, since).length))).toEqual(new Set([10]));
    expect(new Set(slow.map((name) => askedAt(name, since).length))).toEqual(new Set([2]));
    for (const { lookups, healthChecks, rowsWritten } of log)
      expect(rowsWritten).toBeLessThanOrEqual(lookups + 2 * healthChecks + 2);
  });

  it("makes up for minutes that the cron missed", async () => {
    await watch(names(60), { cadenceMinutes: 60 });
    const since = internet.now;
    await skipTo(since + 59 * MINUTE, 3);
    expect(names(60).filter((name) => askedAt(name, since).length === 0)).toEqual([]);
  });

  it("does not let two runs overlap", async () => {
    await watch("slow.com");
    internet.registries.rdapFault = () => runFor(1).then(() => new Response(null, { status: 429 }));
    const log = runLog();
    await runFor(1);
    expect(log.map(({ skipped }) => skipped)).toEqual([expect.stringContaining("still going"), undefined]);
  });

  it("puts names about to drop first, and still lets no class starve", async () => {
    const doomed = names(50, "doomed");
    for (const name of doomed) internet.registries.set(name, { stage: "pendingDelete", changedAt: START - 5.5 * DAY });
    await add(doomed, { notifyOn: [] });
    await runFor(9);
    await add(names(100, "new"));
    await add("client.org", { purpose: "own" });
    const since = internet.now;
    await runFor(10);
    expect(Math.min(...doomed.map((name) => askedAt(name, since).length))).toBeGreaterThanOrEqual(8);
    expect(names(100, "new").filter((name) => askedAt(name).length).length).toBeGreaterThan(1);
    expect((await show("client.org")).health).not.toBeNull();
  });

  it("checks nothing that is paused, and checks it at once when it is resumed", async () => {
    await watch(["one.com", "two.com"], { cadenceMinutes: 1 });
    await must("PATCH", "/domains/one.com", { paused: true, cadenceMinutes: 1440 });
    const since = internet.now;
    await runFor(1);
    await must("POST", "/domains/pause-all");
    await runFor(2);
    expect(asked(".com", since).map(({ name }) => name)).toEqual(["two.com"]);
    await must("POST", "/domains/resume-all");
    await must("PATCH", "/domains/one.com", { paused: false });
    await runFor(1);
    expect(askedAt("one.com", since)).toEqual([internet.now]);
  });

  it("checks a name at the time that it said it would", async () => {
    await watch(names(3), { cadenceMinutes: 15 });
    await watch("quiet.com", {});
    const fqdns = [...names(3), "quiet.com"];
    await runFor(31);
    const [since, promised] = [internet.now, await Promise.all(fqdns.map(show))];
    await runFor(60);
    expect(fqdns.map((name) => askedAt(name, since)[0])).toEqual(
      promised.map(({ nextCheckAt }) => Date.parse(nextCheckAt)),
    );
  });
});

describe("a registry that pushes back", () => {
  it("is left alone for its Retry-After, while the others keep their cadence", async () => {
    await watch([...names(10), ...names(10, "other", "org")]);
    internet.registries.rdapFault = throttle({ "retry-after": "600" });
    await runFor(1);
    const since = internet.now;
    internet.registries.rdapFault = undefined;
    await runFor(9);
    expect([asked(".com", since).length, asked(".org", since).length]).toEqual([0, 90]);
    await runFor(5);
    expect(names(10).filter((name) => askedAt(name, since).length === 0)).toEqual([]);
  });

  it("is left alone for a Retry-After that a user's look-up met, though the runner has slept since", async () => {
    await watch("one.com");
    internet.registries.rdapFault = throttle({ "retry-after": "600" });
    await must("GET", "/lookup/other.com");
    await evictAllDurableObjects();
    const since = internet.now;
    await runFor(3);
    expect(asked(".com", since)).toEqual([]);
  });

  it("is slowed to what it will take, with no name skipped and no status changed", async () => {
    const fqdns = names(150);
    internet.registries.rdapFault = () =>
      asked(".com", internet.now - 1).length > 12 ? new Response(null, { status: 429 }) : undefined;
    await watch(fqdns, {});
    await runFor(25);
    expect((await must("GET", "/domains?status=registered&limit=1")).total).toBe(150);
    expect(internet.registries.asked.length).toBeLessThan(200);
    expect(alerts()).toEqual([]);
  });

  it("holds up no other when it never answers", async () => {
    await watch([...names(20), ...names(20, "other", "org")]);
    hurryDeadlines();
    internet.registries.rdapFault = ({ name }) => (name.endsWith(".com") ? never() : undefined);
    internet.registries.whoisFault = () => "";
    const since = internet.now;
    await runFor(2);
    expect(asked(".org", since)).toHaveLength(40);
    expect(asked(".com", since).filter(({ protocol }) => protocol === "rdap").length).toBeLessThan(15);
  });
});

describe("the day's write quota", () => {
  it("sheds first checks, then the schedule, and never a name about to drop", async () => {
    internet.registries.set("doomed.com", { stage: "pendingDelete", changedAt: START - 5.5 * DAY });
    await watch("doomed.com", {});
    await add("fixed.com", { cadenceMinutes: 1 });
    await runFor(1);
    await add("new.com");
    const checkedInNextRun = async () => {
      await runFor(1);
      return asked(".com", internet.now - 1).map(({ name }) => name);
    };
    await spendRows(90_000);
    expect(await checkedInNextRun()).toEqual(["doomed.com", "fixed.com"]);
    await spendRows(96_000);
    expect(await checkedInNextRun()).toEqual(["doomed.com"]);
    expect(alerts("budgetShort")).toHaveLength(1);
    await skipTo(START + 12 * HOUR, 1);
    expect((await show("new.com")).status).toBe("registered");
  });
});

describe("what has stopped working", () => {
  const failWhere = (matches) => {
    internet.registries.rdapFault = ({ name }) => (matches(name) ? new Response(null, { status: 500 }) : undefined);
    internet.registries.whoisFault = ({ name }) => (matches(name) ? "" : undefined);
  };

  it("is one alert for a registry, however many names it has, and not within the hour", async () => {
    await watch(names(10));
    failWhere(() => true);
    await runEvery(5, 55 * MINUTE);
    expect(alerts()).toEqual([]);
    await runEvery(10, 4 * HOUR);
    expect(alerts()).toMatchObject([{ event: "blind", details: { subject: "registry", server: "rdap.verisign.com" } }]);
  });

  it("is one alert for a name whose registry is otherwise well", async () => {
    await watch("odd.com");
    failWhere((name) => name === "odd.com");
    await runEvery(10, 4 * HOUR);
    expect(alerts()).toMatchObject([{ event: "blind", fqdn: "odd.com", details: { subject: "name" } }]);
  });

  it("is one alert for the resolvers", async () => {
    await watch(["one.com", "two.com"], { purpose: "own", healthCadenceMinutes: 10 });
    internet.dns.fault = () => new Response(null, { status: 503 });
    await runEvery(10, 3 * HOUR);
    expect(alerts()).toMatchObject([{ event: "blind", details: { subject: "resolvers" } }]);
  });

  it("shows in /health when it is the cron, and is one alert when runs resume", async () => {
    await watch("one.com");
    internet.now += 2 * HOUR;
    expect((await send("/health")).status).toBe(503);
    await runFor(3);
    expect((await send("/health")).status).toBe(200);
    expect(alerts()).toMatchObject([{ event: "blind", details: { subject: "cron" } }]);
  });

  it("silences the heartbeat, which follows each good run", async () => {
    await addChannel();
    await must("PUT", "/config/app/heartbeatUrl", { value: "https://hc-ping.com/secret-check-id" });
    const log = runLog();
    await runFor(2);
    await env.DB.exec("DROP TABLE census");
    internet.now += MINUTE;
    await expect(fireCron()).rejects.toThrow();
    expect(internet.contacted).toEqual(["hc-ping.com", "hc-ping.com"]);
    expect(log).toMatchObject([{ log: "run", heartbeat: "sent" }, { log: "run" }]);
    expect(JSON.stringify(log)).not.toContain("secret-check-id");
  });
});
