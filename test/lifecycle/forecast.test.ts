import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { laneOf } from "../../src/lifecycle/cadence.ts";
import { DEFAULT_SETTINGS, NO_KNOWLEDGE } from "../../src/lifecycle/domain.ts";
import { dropWindowOf, forecastOf } from "../../src/lifecycle/forecast.ts";
import { stagesOf } from "../../src/lifecycle/stages.ts";
import { EMPTY_REGISTRATION } from "../../src/lifecycle/status.ts";
import { DAY, HOUR } from "../../src/lifecycle/time.ts";

const NOW = Date.parse("2027-01-11T12:00:00Z");

function knowing(status, registration = {}, seen = {}) {
  return {
    ...NO_KNOWLEDGE,
    status,
    statusSince: NOW,
    answeredAt: NOW,
    registration: { ...EMPTY_REGISTRATION, ...registration },
    ...seen,
  };
}

const windowOf = (knowledge, tld = "com") => dropWindowOf(forecastOf(knowledge, stagesOf(tld)));

describe("a forecast", () => {
  it("is five days after the pending delete that we saw begin, from 14:00 in New York", () => {
    expect(windowOf(knowing("pendingDelete", {}, { statusAfter: NOW - HOUR }))).toEqual({
      earliest: "2027-01-16T19:00:00.000Z",
      latest: "2027-01-16T22:00:00.000Z",
      basis: expect.stringContaining("We saw it enter pending delete on 2027-01-11"),
    });
  });

  it("follows New York into summer time", () => {
    const at = Date.parse("2027-03-11T12:00:00Z");
    const knowledge = knowing("pendingDelete", { changedAt: at }, { statusSince: at, answeredAt: at });
    expect(windowOf(knowledge).earliest).toBe("2027-03-16T18:00:00.000Z");
  });

  it("takes the registry's last change for a redemption that began before we watched", () => {
    expect(windowOf(knowing("redemptionPeriod", { changedAt: NOW - 10 * DAY }))).toMatchObject({
      earliest: "2027-02-05T19:00:00.000Z",
      basis: expect.stringContaining("last changed"),
    });
  });

  it("falls back to the expiry date when the last change is too old to be the cause", () => {
    const { basis } = windowOf(knowing("redemptionPeriod", { changedAt: NOW - 300 * DAY, expiresAt: NOW - 20 * DAY }));
    expect(basis).toContain("expired on 2026-12-22");
  });

  it("is wide, and says so, where the timetable is not known", () => {
    const { earliest, latest, basis } = windowOf(knowing("redemptionPeriod", { changedAt: NOW }), "kz");
    expect(Date.parse(latest) - Date.parse(earliest)).toBeGreaterThan(30 * DAY);
    expect(basis).toContain("do not know");
  });

  it("does not exist for a name that is in good standing", () => {
    expect(forecastOf(knowing("registered", { expiresAt: NOW + DAY }), stagesOf("com"))).toBeNull();
  });

  it("never ends before it begins, whatever dates a registry gives", () => {
    const date = fc.option(fc.integer({ min: -400, max: 400 }).map((days) => NOW + days * DAY));
    const stage = fc.constantFrom("redemptionPeriod", "pendingDelete");
    const tld = fc.constantFrom("com", "org", "uk", "de", "se", "kz");
    const property = fc.property(stage, date, date, fc.nat(200), tld, (status, changedAt, expiresAt, days, suffix) => {
      const { earliest, latest } = forecastOf(
        knowing(status, { changedAt, expiresAt }, { answeredAt: NOW + days * DAY }),
        stagesOf(suffix),
      );
      expect(latest).toBeGreaterThan(earliest);
    });
    return fc.assert(property, { seed: 2027, numRuns: 1000 });
  });
});

describe("attention", () => {
  const opens = (days) => ({ forecast: { earliest: NOW + days * DAY, latest: NOW + days * DAY + 3 * HOUR } });
  const held = (age) => ({ eppStatuses: ["server hold"], createdAt: NOW - age * DAY });

  it.each([
    ["pending delete, near its window", knowing("pendingDelete", {}, opens(0.08)), "imminent"],
    ["pending delete, past its window", knowing("pendingDelete", {}, opens(-3)), "imminent"],
    ["pending delete, earlier", knowing("pendingDelete", {}, opens(1)), "pendingDelete"],
    ["pending delete, stuck for weeks", knowing("pendingDelete", {}, opens(-30)), "pendingDelete"],
    ["young and on hold", knowing("registered", held(3)), "youngHold"],
    ["just dropped", knowing("available", {}, { statusAfter: NOW - HOUR }), "justFreed"],
    ["dropped last week", knowing("available", {}, { statusAfter: 1, statusSince: NOW - 7 * DAY }), "sixHourly"],
    ["on hold", knowing("registered", held(30)), "hourly"],
    ["past expiry", knowing("registered", { expiresAt: NOW - DAY }), "hourly"],
    ["at the end of redemption", knowing("redemptionPeriod", {}, opens(6.5)), "hourly"],
    ["in redemption", knowing("redemptionPeriod", {}, opens(20)), "sixHourly"],
    ["near expiry", knowing("registered", { expiresAt: NOW + 29 * DAY }), "sixHourly"],
    ["in good standing", knowing("registered", { expiresAt: NOW + 31 * DAY }), "quiet"],
  ])("follows a name that is %s", (_, knowledge, lane) => {
    expect(laneOf({ registrable: "a.com", provider: null, settings: DEFAULT_SETTINGS, knowledge }, NOW)).toBe(lane);
  });
});
