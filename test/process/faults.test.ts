import { expect, it } from "vitest";
import { simulateFaults } from "../../scripts/faults/simulation.ts";

it("loses, repeats and invents nothing while everything around the Worker fails in turn", {
  timeout: 600_000,
}, async () => {
  const report = await simulateFaults(1, 800);
  expect(report).toMatchObject({ falseAvailable: [], undelivered: [], repeated: [], missed: [], miscounted: [] });
  expect(report.events).toBeGreaterThan(400);
  expect(Object.keys(report.faults).length).toBeGreaterThan(10);
});
