import { expect, it } from "vitest";
import { connectTo, startDropwatch } from "./support/command.ts";

it("follows a name to its drop, prints the alert, and then serves the watchlist in real time", async () => {
  const demo = startDropwatch("demo", "--port", "0");
  const { url, api } = await connectTo(demo);

  expect(demo.output).toContain("SIMULATED");
  const subjects = [...demo.output.matchAll(/Subject: \[Dropwatch\] (.*): lantern-quay/g)].map(
    ([, subject]) => subject,
  );
  expect(subjects).toEqual(["In redemption", "Pending delete", "Not registered"]);
  expect((await fetch(url)).headers.get("content-type")).toContain("text/html");
  expect((await api("GET", "/health")).status).toBe(200);

  const { items: domains } = (await api("GET", "/domains?limit=100")).body;
  const statuses = new Set(domains.map(({ status }) => status));
  expect(statuses).toEqual(new Set(["registered", "redemptionPeriod", "pendingDelete", "available"]));
  expect(domains.filter(({ lastError }) => lastError)).toEqual([]);

  const { items: events } = (await api("GET", "/events?limit=100")).body;
  const kinds = events.map(({ event }) => event);
  expect(kinds).toEqual(expect.arrayContaining(["hold", "renewed", "activated", "down", "certificateExpiring"]));
  expect(kinds).not.toContain("blind");
  expect(events[0].detectedAt.localeCompare(new Date().toISOString())).toBe(-1);

  expect((await demo.stop("SIGINT")).code).toBe(0);
}, 300_000);

it("stops cleanly in the middle of its story", async () => {
  const demo = startDropwatch("demo", "--port", "0");
  await demo.printed(/\[simulated /);
  expect(await demo.stop()).toEqual({ code: 0, output: expect.not.stringContaining("Admin token") });
});
