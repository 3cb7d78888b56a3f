import { expect, it } from "vitest";
import { field, press, rowOf, textOf, useDashboard } from "./browser.ts";

const dashboard = useDashboard();

it("calls a lookalike available only once its registry has said so", async () => {
  const { app } = dashboard;
  const { items } = await app.must("GET", "/lookalikes/harbour.com?limit=50");
  const [free, held, taken] = items.map(({ fqdn }) => fqdn).filter((fqdn) => fqdn.endsWith(".com"));
  app.internet.registries.set(free, { stage: "available" });
  app.internet.registries.set(held, { stage: "held" });
  const page = await dashboard.open("/discover");
  await field(page, "Your domain").fill("harbour.com");
  await field(page, "How many").selectOption("50");
  await press(page, "Find lookalikes");
  await page.getByText("2 names are unverified").waitFor();
  await textOf(rowOf(page, taken)).toContain("Taken, seen in DNS Address Mail");
  for (const name of [free, held]) await textOf(rowOf(page, name)).toContain("Not in DNS, unverified");
  expect(app.internet.registries.asked).toEqual([]);

  await press(page, "Verify at the registry");
  await textOf(rowOf(page, held)).toContain("Registered");
  await press(page, "Available 1");
  await press(page, "Watch these 1");
  await press(page, "Watch");
  await textOf(rowOf(page, free)).toContain("On the watchlist");
  expect((await app.must("GET", `/domains/${free}`)).notifyOn).toContain("activated");
});

it("shows a search's first answers while it waits for the registry's next minute", async () => {
  const { app } = dashboard;
  const words = Array.from({ length: 60 }, (_, index) => `word${index}`);
  for (const word of words) app.internet.registries.set(`${word}.org`, { stage: "available" });
  const page = await dashboard.open("/discover/search");
  await field(page, "Words or names").fill(words.join("\n"));
  await field(page, "TLDs").fill("org");
  await press(page, "Search");
  await textOf(page.getByRole("main")).toMatch(/next minute [1-5]\d of 60 .*word0\.org Available/);

  await dashboard.runs(1);
  await page.clock.fastForward("01:00");
  await textOf(page.getByRole("main")).toContain("Available 60 Unverified 0");
});
