import { readdirSync, readFileSync } from "node:fs";
import { beforeAll, expect, it } from "vitest";
import { DEMO_SPAN, seedDemo } from "../../scripts/demo/seed.ts";
import { TOUR, visit } from "../../scripts/screenshots/tour.ts";
import { seriousFindings, useDashboard } from "./browser.ts";

const dashboard = useDashboard({ now: Date.now() - DEMO_SPAN });

beforeAll(() => seedDemo(dashboard.app));

const LOOKS = [
  { width: 1360, colorScheme: "light" },
  { width: 375, colorScheme: "dark" },
] as const;

/** A phone, and each width at which the style sheets put more on a line. Room is tightest there. */
const folder = new URL("../../src/dashboard/styles/", import.meta.url);
const styles = readdirSync(folder).map((file) => readFileSync(new URL(file, folder), "utf8"));
const breakpoints = [...styles.join().matchAll(/\(width [<>]=? (\d+)px\)/g)].map(([, width]) => Number(width));
const WIDTHS = new Set([375, ...breakpoints]);

it("shows every view with no serious axe finding, and nothing out of sight to the side", {
  timeout: 600_000,
}, async () => {
  const page = await dashboard.open("/");
  for (const stop of TOUR) {
    await visit(page, dashboard.app.url, stop);
    for (const { width, colorScheme } of LOOKS) {
      await page.setViewportSize({ width, height: 900 });
      await page.emulateMedia({ colorScheme });
      expect.soft(await seriousFindings(page), `${stop.name}, ${colorScheme}`).toEqual([]);
    }
    for (const width of WIDTHS) {
      await page.setViewportSize({ width, height: 900 });
      const overflowing = await page.evaluate(() =>
        [...document.querySelectorAll("html, dialog, .flush")]
          .filter((each) => each.scrollWidth > each.clientWidth)
          .map((each) => each.tagName),
      );
      expect.soft(overflowing, `${stop.name}, ${width} px`).toEqual([]);
    }
  }
});

it("leaves a name room to be read at every width", async () => {
  expect(breakpoints).not.toEqual([]);
  const page = await dashboard.open("/domains");
  for (const width of WIDTHS) {
    await page.setViewportSize({ width, height: 900 });
    const cell = await page.locator(".domains td.main").first().boundingBox();
    expect.soft(cell?.width, `${width} px`).toBeGreaterThan(170);
  }
});
