import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { decide } from "../../src/lifecycle/decide.ts";
import { DEFAULT_SETTINGS, NO_KNOWLEDGE } from "../../src/lifecycle/domain.ts";
import { DEFAULT_REMINDERS } from "../../src/lifecycle/reminder-plan.ts";
import { EMPTY_REGISTRATION, STATUSES } from "../../src/lifecycle/status.ts";
import { DAY, MINUTE } from "../../src/lifecycle/time.ts";

const START = Date.parse("2027-01-11T12:00:00Z");
const SEEDED = { seed: 2027, numRuns: 400 };

const step = fc.record({
  status: fc.constantFrom(...STATUSES.slice(1), "indeterminate"),
  registrar: fc.constantFrom("First Registrar", "Second Registrar"),
  // A new run, the same run once more, or a user's check.
  by: fc.constantFrom("run", "run", "run", "sameRun", "user"),
});
const story = fc.array(step, { maxLength: 30, size: "max" });

/** Takes a new domain through the look-ups, and gives each with what was known before and after it. */
function play(steps) {
  let [knowledge, run] = [NO_KNOWLEDGE, 0];
  return steps.map(({ status, registrar, by }, index) => {
    if (by === "run") run++;
    const registration = { ...EMPTY_REGISTRATION, registrar, createdAt: START - 400 * DAY };
    const facts = { indeterminate: { reason: "timeout" }, available: {}, reserved: {} }[status] ?? { registration };
    const lookup = { status, ...facts, source: "rdap", server: "rdap.example", checkedAt: START + index * MINUTE };
    const domain = { fqdn: "a.com", registrable: "a.com", provider: null, settings: DEFAULT_SETTINGS, knowledge };
    const circumstances = { run: by === "user" ? null : run, reminders: DEFAULT_REMINDERS, registryFailingSince: null };
    const { knowledge: after, changes } = decide(domain, lookup, circumstances);
    const played = {
      by,
      status,
      registrar,
      run: circumstances.run,
      before: knowledge,
      after,
      events: changes.map(({ event }) => event),
    };
    knowledge = after;
    return played;
  });
}

const verdicts = (played) => played.filter(({ status }) => status !== "indeterminate");
const holds = (check) =>
  fc.assert(
    fc.property(story, (steps) => check(play(steps), steps)),
    SEEDED,
  );

describe("the gate, over any series of look-ups", () => {
  it("changes a status only when a run sees what was seen just before, outside that run", () =>
    holds((played) => {
      for (const [index, { before, after, status, run }] of verdicts(played).entries()) {
        if (before.status === after.status || (before.status === "unknown" && status === "registered")) continue;
        const earlier = verdicts(played).slice(0, index);
        const streak = earlier.slice(earlier.findLastIndex((seen) => seen.status !== status) + 1);
        expect([after.status, run]).toEqual([status, expect.any(Number)]);
        expect(streak.some((seen) => seen.run !== run)).toBe(true);
      }
    }));

  it("always believes two runs that agree", () =>
    holds((played) => {
      for (const [index, second] of verdicts(played).entries()) {
        const first = verdicts(played)[index - 1];
        if (first?.status !== second.status || second.by !== "run") continue;
        expect(second.after.status).toBe(second.status);
      }
    }));

  it("raises one event for each change of status but a first `registered`, and none otherwise", () =>
    holds((played) => {
      for (const { before, after, events } of played) {
        const isSilent =
          before.status === after.status || (before.status === "unknown" && after.status === "registered");
        expect(events.filter((event) => STATUSES.includes(event))).toEqual(isSilent ? [] : [after.status]);
      }
    }));

  it("lets no failure change a fact or a sighting", () =>
    holds((played) => {
      for (const { before, after } of played.filter(({ status }) => status === "indeterminate")) {
        expect({ ...after, failure: null, checkedAt: 0, dropSoonSent: false }).toEqual({
          ...before,
          failure: null,
          checkedAt: 0,
          dropSoonSent: false,
        });
      }
    }));

  it("reports a new registrar only after two sightings in a row", () =>
    holds((played) => {
      for (const [index, { events, registrar }] of verdicts(played).entries()) {
        if (events.includes("registrarChanged")) expect(verdicts(played)[index - 1].registrar).toBe(registrar);
      }
    }));
});
