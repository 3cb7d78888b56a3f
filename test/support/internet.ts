// Importing this puts the test file on a simulated internet and clock, fresh for each test.
import { afterEach, beforeEach, vi } from "vitest";
import { Internet } from "../../scripts/simulator/internet.ts";

export const START = Date.parse("2027-01-11T12:00:00Z");

export let internet = new Internet(START);

beforeEach(() => {
  internet = new Internet(START);
  vi.spyOn(Date, "now").mockImplementation(() => internet.now);
  vi.stubGlobal("fetch", (input, init) => internet.fetch(new Request(input, init)));
});

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

/** A reply that never comes. */
export const never = () => new Promise(() => {});

/** Makes deadlines pass fifty times sooner, for a test that waits for one. */
export function hurryDeadlines() {
  const real = setTimeout;
  vi.stubGlobal("setTimeout", (callback, ms = 0) => real(callback, ms / 50));
}
