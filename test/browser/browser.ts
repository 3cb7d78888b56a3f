import axe from "axe-core";
import type { Browser, Locator, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { type Simulated, type SimulatedOptions, startSimulated } from "../../scripts/local/simulated.ts";
import { launchChromium } from "../../scripts/screenshots/chromium.ts";
import { settled } from "../../scripts/screenshots/tour.ts";

export const SLACK = { type: "slack", target: "https://hooks.slack.com/services/T0000/B0000/simulated" };

/** Chromium logs every refused request. The dashboard learns that it is signed out from a 401. */
const REFUSED = /^Failed to load resource: the server responded with a status of (\d+)/;

/**
 * One deployment and one browser for a file. A test fails on a script error, a CSP report, a request to another
 * origin, or a refused request that it has not allowed.
 */
export function useDashboard(options: SimulatedOptions = {}) {
  let browser: Browser;
  let faults: string[] = [];
  let allowed = ["401"];

  const dashboard = {
    app: undefined as unknown as Simulated,
    allowFailures: (...marks: (number | string)[]) => allowed.push(...marks.map(String)),

    /** A page in a new profile. Its clock is the test's to wind on. */
    async newPage() {
      const page = await browser.newPage({ viewport: { width: 1360, height: 900 }, timezoneId: "Asia/Tokyo" });
      page.setDefaultTimeout(20_000);
      await page.clock.install();
      page.on("pageerror", (error) => faults.push(String(error.stack)));
      page.on("request", (request) => request.url().includes(dashboard.app.url) || faults.push(request.url()));
      page.on("console", (message) => {
        const mark = message.text().match(REFUSED)?.[1] ?? message.text().match(/net::(\w+)/)?.[1] ?? "";
        if (message.type() === "error" && !allowed.includes(mark))
          faults.push(`${message.text()} ${message.location().url}`);
      });
      return page;
    },

    /** A page on which `admin@example.org` or `viewer@example.org` is signed in. */
    async open(hash: string, role = "admin") {
      const [{ app }, email, page] = [dashboard, `${role}@example.org`, await dashboard.newPage()];
      await app.api("POST", "/users", { email, role });
      const { code } = await app.must("POST", `/users/${email}/code`);
      await page.request.post(`${app.url}/auth/code/verify`, { data: { email, code } });
      await Promise.all([page.waitForResponse(`${app.url}/overview`), page.goto(`${app.url}/#${hash}`)]);
      await settled(page);
      return page;
    },

    async runs(count: number) {
      for (let run = 0; run < count; run++) await dashboard.app.tick();
    },
  };

  beforeAll(async () => {
    [dashboard.app, browser] = await Promise.all([startSimulated(options), launchChromium()]);
  });
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    const found = faults;
    [faults, allowed] = [[], ["401"]];
    expect(found).toEqual([]);
  });
  afterAll(() => Promise.all([browser?.close(), dashboard.app?.close()]));
  return dashboard;
}

export const press = (within: Page | Locator, name: string) =>
  within.getByRole("button", { name, exact: true }).click();
export const follow = (within: Page | Locator, name: string) => within.getByRole("link", { name, exact: true }).click();
export const field = (within: Page | Locator, label: string) => within.getByLabel(label, { exact: true });
export const rowOf = (page: Page, text: string) => page.getByRole("row").filter({ hasText: text });
export const cardOf = (page: Page, name: string) => page.locator(".card", { has: page.getByRole("heading", { name }) });

/** An expectation on an element's visible text, which waits for it to come true. */
export const textOf = (locator: Locator) =>
  expect.poll(async () => (await locator.allInnerTexts()).join("\n").replace(/\s+/g, " "));

export async function seriousFindings(page: Page) {
  if (!(await page.evaluate("'axe' in window"))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate<axe.AxeResults>("axe.run({ resultTypes: ['violations'] })");
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) =>
      nodes.slice(0, 3).map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
    );
}
