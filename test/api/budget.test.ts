import { describe, expect, it } from "vitest";
import { runFor } from "../support/worker.ts";
import { api, get, listed, must, numbered, post, refusal, watch } from "./client.ts";

const at = (cadenceMinutes, count, fields = {}) =>
  numbered(count, `every${cadenceMinutes}`).map((fqdn) => ({ fqdn, cadenceMinutes, ...fields }));

const FULL = refusal(400, "budget_exceeded", "take 45 of the free plan's 45 look-ups a minute");

describe("the free plan", () => {
  it.each([
    ["45 names at 1 minute", () => at(1, 45), 1, "1 more"],
    ["225 at 5", () => at(5, 225), 5, "0.2 more"],
    ["675 at 15", () => at(15, 675), 15, "0.067 more"],
    ["2,700 at 60", () => at(60, 2700), 60, "0.017 more"],
    ["a mix", () => [...at(1, 20), ...at(5, 50), ...at(15, 150), ...at(60, 300)], 1440, "0.00069 more"],
  ])("holds %s, and refuses one more with the numbers", async (_, domains, cadenceMinutes, needed) => {
    await watch(...domains());
    const reply = await api("POST", "/domains", { fqdn: "extra.com", cadenceMinutes });
    expect(reply).toMatchObject(FULL);
    expect(reply.body.message).toContain(`needs ${needed}`);
    expect(await get("/budget")).toMatchObject({ names: domains().length, fixedPerMinute: 45, percent: 100 });
  });

  it("takes the part of a list that fits, and any name without a fixed cadence", async () => {
    const { accepted, rejected, budgetAfter } = await post("/domains/bulk", { domains: [...at(1, 47), "elastic.com"] });
    expect(accepted).toHaveLength(46);
    expect(rejected).toMatchObject(
      at(1, 47)
        .slice(45)
        .map(({ fqdn }) => ({ input: fqdn, reason: FULL.body.message })),
    );
    expect(budgetAfter).toMatchObject({ names: 46, shortage: expect.stringContaining("the plan has 45") });
  });

  it("refuses an edit or a resume past the limit, and allows one that makes room", async () => {
    await watch(...at(1, 45), "elastic.com", { fqdn: "resting.com", cadenceMinutes: 2, paused: true });
    expect(await api("PATCH", "/domains/elastic.com", { cadenceMinutes: 60 })).toMatchObject(FULL);
    expect(await api("PATCH", "/domains/elastic.com", { healthCadenceMinutes: 60 })).toMatchObject(FULL);
    expect(await api("PATCH", "/domains/resting.com", { paused: false })).toMatchObject(FULL);
    expect(await api("POST", "/domains/bulk-edit", { names: ["resting.com"], set: { paused: false } })).toMatchObject(
      FULL,
    );
    expect(await listed("paused=true")).toEqual(["resting.com"]);

    await must("PATCH", "/domains/every1-10000.com", { label: "No more is asked of the plan" });
    await must("PATCH", "/domains/every1-10000.com", { cadenceMinutes: 2 });
    expect(await must("PATCH", "/domains/resting.com", { paused: false })).toMatchObject({ checkEveryMinutes: 2 });
  });

  it("changes none of a selection that does not fit as a whole", async () => {
    await watch(...at(60, 46, { tags: ["harbour"] }));
    const reply = await api("POST", "/domains/bulk-edit", { tag: "harbour", set: { cadenceMinutes: 1 } });
    expect(reply).toMatchObject(refusal(400, "budget_exceeded", "needs 45.23 more"));
    expect((await get("/budget")).lanes).toMatchObject([{ lane: "60", names: 46 }]);
  });

  it("is not overfilled by requests that race", async () => {
    await watch(...at(1, 44));
    const adding = ["a.com", "b.com"].map((fqdn) => api("POST", "/domains", { fqdn, cadenceMinutes: 1 }));
    await Promise.all([...adding, post("/domains/bulk", { domains: [{ fqdn: "c.com", cadenceMinutes: 1 }] })]);
    expect((await get("/budget")).fixedPerMinute).toBe(45);
  });
});

describe("GET /budget", () => {
  it("shows the room left and what today has really cost", async () => {
    await watch(...at(1, 5));
    await runFor(3);
    const { roomFor, today } = await get("/budget");
    expect(roomFor.map(({ names }) => names)).toEqual([40, 200, 600, 2400]);
    expect(today).toMatchObject({ runs: 3, lookups: 15, rowsWrittenLimit: 100_000 });
    expect(today.rowsWritten).toBeGreaterThan(15);
  });

  it("previews what adding the names then gives, and changes nothing", async () => {
    await watch(...at(1, 5));
    const { names, simulated } = await get("/budget?simulate=100@5,3:own/30");
    expect({ names, fits: simulated.fits }).toEqual({ names: 5, fits: true });
    await watch(...at(5, 100), ...numbered(3).map((fqdn) => ({ fqdn, purpose: "own", healthCadenceMinutes: 30 })));
    const { today: _, simulated: __, ...real } = await get("/budget");
    expect(simulated.budget).toMatchObject(real);
  });

  it("previews a refusal", async () => {
    expect((await get("/budget?simulate=225@5")).simulated.fits).toBe(true);
    expect((await get("/budget?simulate=226@5")).simulated).toMatchObject({
      fits: false,
      refusal: expect.stringContaining("needs 45.2 more"),
    });
  });

  it.each(["many", "10@0", "10@1441", "10:theirs"])("refuses to preview %s", async (group) => {
    expect(await api("GET", `/budget?simulate=${group}`)).toMatchObject(refusal(400, "validation_failed", "simulate"));
  });
});
