import { describe, expect, it } from "vitest";
import { internet, START } from "../support/internet.ts";
import { runFor, send } from "../support/worker.ts";
import { addHook, api, fqdnsOf, get, post, watch } from "./client.ts";

const [MINUTE, DAY] = [60_000, 86_400_000];

const warnings = async () => (await get("/overview")).warnings.map(({ kind }) => kind);

describe("GET /health", () => {
  it("needs no token, tells nothing of the watchlist, and is 503 once runs have stopped", async () => {
    await watch("quay.com");
    await runFor(1);
    internet.now += 10 * MINUTE;
    const { status, body } = await send("/health");
    expect({ status, body }).toEqual({ status: 200, body: { status: "ok", lastRunAt: "2027-01-11T12:01:00.000Z" } });
    internet.now += MINUTE;
    expect(await api("GET", "/health")).toMatchObject({ status: 503, body: { status: "stopped" } });
    expect(await warnings()).toContain("cron");
  });

  it("gives a new cron a quarter of an hour to start", async () => {
    await watch("quay.com");
    internet.now += 14 * MINUTE;
    expect(await api("GET", "/health")).toMatchObject({ status: 200, body: { status: "starting", lastRunAt: null } });
    internet.now += 2 * MINUTE;
    expect((await api("GET", "/health")).status).toBe(503);
  });
});

describe("GET /overview", () => {
  it("counts the watchlist and lists what needs attention", async () => {
    const { registries, dns } = internet;
    await addHook({ default: true });
    registries.set("late.com", { stage: "redemptionPeriod" });
    registries.set("soon.com", { stage: "pendingDelete" });
    registries.set("never-taken.com", { stage: "available" });
    registries.set("renew.com", { expiresAt: START + 50 * DAY });
    dns.set("spoofable.com", { TXT: [] });
    const own = ["renew.com", "spoofable.com"].map((fqdn) => ({ fqdn, purpose: "own" }));
    await watch("late.com", "soon.com", "never-taken.com", { fqdn: "gone.com", cadenceMinutes: 1 }, ...own);
    await runFor(1);
    registries.set("gone.com", { stage: "available" });
    await runFor(3);

    const overview = await get("/overview");
    expect(overview.counts).toMatchObject({
      names: 6,
      channels: 1,
      byStatus: { registered: 2, redemptionPeriod: 1, pendingDelete: 1, available: 2, unknown: 0 },
      byPurpose: { watch: 4, own: 2 },
    });
    expect(fqdnsOf(overview.freed)).toEqual(["gone.com"]);
    expect(fqdnsOf(overview.drops)).toEqual(["soon.com", "late.com"]);
    expect(fqdnsOf(overview.expiries)).toEqual(["renew.com"]);
    expect(fqdnsOf(overview.troubled)).toContain("spoofable.com");
    expect(overview.warnings).toEqual([]);
  });

  it("warns of each thing that would keep an alert from coming", async () => {
    expect(await warnings()).toEqual([]);
    internet.registries.rdapFault = () => new Response("", { status: 429, headers: { "retry-after": "600" } });
    internet.receivers.fault = () => new Response("", { status: 500 });
    await watch("quay.com");
    await runFor(1);
    await post(`/channels/${(await addHook()).id}/test`);
    await post("/domains/pause-all");
    expect(await warnings()).toEqual(["paused", "channel", "registry", "noChannel", "checkFailing"]);
  });
});
