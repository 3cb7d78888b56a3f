// Every view of the dashboard, and how to get there in the demo. The screenshots and the browser tests both take it.

import type { Page } from "playwright-core";

export interface Stop {
  name: string;
  hash: string;
  /** What to do on arrival. */
  act?(page: Page): Promise<unknown>;
}

const press = (page: Page, name: string | RegExp) => page.getByRole("button", { name, exact: true }).first().click();

async function search(page: Page, label: string, text: string, button: string) {
  await page.getByLabel(label, { exact: true }).fill(text);
  await press(page, button);
  await page.getByRole("table", { name: "Results" }).waitFor();
  await page.getByRole("button", { name: "Stop", exact: true }).waitFor({ state: "detached" });
}

export const TOUR: Stop[] = [
  { name: "overview", hash: "/" },
  { name: "domains", hash: "/domains" },
  {
    name: "domains-selected",
    hash: "/domains?tag=gruenfeld-bakery",
    act: (page) => page.getByLabel("Select all shown").check(),
  },
  { name: "domains-none", hash: "/domains?q=nothing-like-this" },
  { name: "domain-dropping", hash: "/domains/gruenfeld-bread.com" },
  { name: "domain-owned", hash: "/domains/book.fernhill-dental.com" },
  { name: "domain-down", hash: "/domains/track.marlowe-freight.com" },
  { name: "domain-history", hash: "/domains/lantern-quay.org/history" },
  { name: "domain-reply", hash: "/domains/oxbow-legal.com/reply" },
  {
    name: "domain-settings",
    hash: "/domains/oxbow-legal.com/settings",
    act: (page) => page.getByLabel("Alert on the events").uncheck(),
  },
  {
    name: "add-one",
    hash: "/add",
    async act(page) {
      await page.getByLabel("Domain name").fill("hxxps://fernhill-billing[.]com/login");
      await page.getByText("Registrar", { exact: true }).waitFor();
    },
  },
  {
    name: "add-list",
    hash: "/add/list",
    async act(page) {
      await page
        .getByLabel("Names", { exact: true })
        .fill("oxbow-wills.com\noxbow-legal.com\nlocalhost\noxbow-tax.org");
      await press(page, "Preview");
      await page.getByText("To add", { exact: true }).waitFor();
    },
  },
  { name: "discover", hash: "/discover" },
  {
    name: "discover-lookalikes",
    hash: "/discover",
    async act(page) {
      await page.getByLabel("How many").selectOption("50");
      await search(page, "Your domain", "oxbow-legal.com", "Find lookalikes");
    },
  },
  {
    name: "discover-search",
    hash: "/discover/search",
    act: (page) => search(page, "Words or names", "oxbow\nmarlow-freight\nlantern-quay", "Search"),
  },
  { name: "discover-inspect", hash: "/discover/inspect?name=gruenfeld-bakery.com" },
  { name: "discover-dns", hash: "/discover/dns?name=oxbow-legal.com" },
  { name: "events", hash: "/events" },
  { name: "channels", hash: "/channels" },
  { name: "channels-add", hash: "/channels", act: (page) => press(page, "Add a channel") },
  { name: "deliveries", hash: "/channels/deliveries" },
  ...["", "users", "tokens", "alerts", "reminders", "checks", "budget", "audit"].map((section) => ({
    name: `settings-${section || "account"}`,
    hash: `/settings/${section}`,
  })),
];

/** Waits until nothing on the page is loading. */
export async function settled(page: Page): Promise<void> {
  await page.locator("h1").first().waitFor();
  await page.locator("[aria-busy=true]").first().waitFor({ state: "detached" });
}

/** Loads the page afresh, so that no stop depends on the one before. */
export async function visit(page: Page, origin: string, { hash, act }: Stop): Promise<void> {
  await page.goto("about:blank");
  await Promise.all([page.waitForResponse(`${origin}/overview`), page.goto(`${origin}/#${hash}`)]);
  await settled(page);
  await act?.(page);
  await settled(page);
}
