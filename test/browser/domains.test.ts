import { readFile } from "node:fs/promises";
import { beforeAll, expect, it } from "vitest";
import { settled } from "../../scripts/screenshots/tour.ts";
import { cardOf, field, follow, press, rowOf, SLACK, textOf, useDashboard } from "./browser.ts";

const dashboard = useDashboard({ now: Date.parse("2030-03-10T12:00:00Z") });
const stored = (fqdn) => dashboard.app.must("GET", `/domains/${fqdn}`);

async function watch(...domains) {
  await dashboard.app.must("POST", "/domains/bulk", { domains });
  await dashboard.runs(4);
}

beforeAll(async () => {
  await dashboard.app.must("POST", "/channels", { ...SLACK, label: "Desk", default: true });
  await watch(...Array.from({ length: 60 }, (_, index) => ({ fqdn: `shop-${index + 10}.com`, tags: ["shops"] })));
});

it("keeps filters, order and page in the address", async () => {
  await watch("other.net");
  const page = await dashboard.open("/domains");
  await field(page, "Search names and labels").fill("shop-");
  await page.waitForURL(/q=shop-/);
  await field(page, "Tag").selectOption("shops");
  await press(page, "Name");
  await textOf(page.getByRole("row").nth(1)).toContain("shop-69.com");
  await press(page, "Next");
  await page.reload();
  await textOf(page.getByRole("row").nth(1)).toContain("shop-19.com");
  expect(await field(page, "Search names and labels").inputValue()).toBe("shop-");
  await press(page, "Reset");
  await textOf(page.getByRole("row").nth(1)).toContain("other.net");
  expect(await field(page, "Search names and labels").inputValue()).toBe("");
});

it("tells an unconfirmed sighting and a failed check from a settled status", async () => {
  const { registries } = dashboard.app.internet;
  await watch("flicker.org", "silent.org");
  registries.set("flicker.org", { stage: "available" });
  const page = await dashboard.open("/domains?q=.org");
  await press(page, "Check flicker.org now");
  await textOf(rowOf(page, "flicker.org")).toContain("Registered Available? Seen once, confirming");

  registries.rdapFault = ({ name }) => (name === "silent.org" ? new Response("<html>") : undefined);
  registries.whoisFault = ({ name }) => (name === "silent.org" ? "" : undefined);
  await press(page, "Check silent.org now");
  await textOf(rowOf(page, "silent.org")).toContain("Registered Could not check");

  await dashboard.runs(1);
  await page.clock.fastForward("01:00");
  await textOf(rowOf(page, "flicker.org")).toMatch(/^ ?flicker\.org Available (just now|1 min ago)/);
});

it("changes a cadence and pauses from the list", async () => {
  const page = await dashboard.open("/domains?q=shop-10");
  await field(page, "Cadence of shop-10.com").selectOption("5");
  await expect.poll(() => stored("shop-10.com")).toMatchObject({ cadenceMinutes: 5 });
  await press(page, "Pause shop-10.com");
  await textOf(rowOf(page, "shop-10.com")).toContain("Paused");
});

it("tags every page of a list, exports it, and asks before removing", async () => {
  const page = await dashboard.open("/domains?tag=shops");
  await field(page, "Select shop-11.com").check();
  await press(page, "Select all pages");
  await page.getByText("60 selected").waitFor();
  await press(page, "Tags");
  await field(page, "Add tags").fill("retail");
  await press(page, "Apply");
  await page.getByText("60 domains changed.").waitFor();
  expect((await stored("shop-69.com")).tags).toEqual(["shops", "retail"]);

  await press(page, "Export");
  const [file] = await Promise.all([page.waitForEvent("download"), press(page, "Download")]);
  expect((await readFile(await file.path(), "utf8")).match(/shop-\d+\.com/g)).toHaveLength(60);

  await field(page, "Select shop-12.com").check();
  await press(page, "Remove");
  await page.keyboard.press("Escape");
  await textOf(page.locator(":focus")).toBe("Remove");
  expect((await stored("shop-12.com")).fqdn).toBe("shop-12.com");
  await press(page, "Remove");
  await press(page, "Stop watching");
  await textOf(page.getByRole("main")).toContain("50 of 59 domains");
});

it("keeps what was typed when a save is refused, and saves only what was edited", async () => {
  dashboard.allowFailures(400);
  const page = await dashboard.open("/domains/shop-20.com/settings");
  await field(page, "Label").fill("Flagship");
  await field(page, "Registry server").fill("not a server");
  await field(page, "Maintenance from").fill("2030-04-01T09:00");
  await field(page, "Until").fill("2030-04-01T11:00");
  await press(page, "Save");
  await textOf(page.getByRole("alert")).toContain("Give host[:port]");
  expect(await field(page, "Registry server").getAttribute("aria-invalid")).toBe("true");

  await dashboard.app.must("PATCH", "/domains/shop-20.com", { tags: ["by-a-colleague"] });
  await field(page, "Registry server").clear();
  await press(page, "Save");
  await expect
    .poll(() => stored("shop-20.com"))
    .toMatchObject({
      label: "Flagship",
      tags: ["by-a-colleague"],
      notifyOnIsDefault: true,
      maintenance: { from: "2030-04-01T00:00:00.000Z", until: "2030-04-01T02:00:00.000Z" },
    });
  await expect.poll(() => field(page, "Tags").inputValue()).toBe("by-a-colleague");
});

it("counts down by the server's clock, in local time or UTC", async () => {
  dashboard.app.internet.registries.set("soon.com", { stage: "pendingDelete" });
  await watch("soon.com");
  const page = await dashboard.open("/domains/soon.com");
  const life = cardOf(page, "Life cycle");
  await textOf(life.locator("[aria-current]")).toContain("Pending delete");
  await textOf(life).toMatch(/in 5 d 5 h\. The window runs from 16 Mar 2030, 03:00 GMT\+9/);
  await press(page, "Local times. Switch to UTC");
  await page.reload();
  await textOf(life).toContain("from 15 Mar 2030, 18:00 UTC");
});

it("previews one name before adding it", async () => {
  dashboard.app.internet.registries.set("fresh.com", { stage: "available" });
  const page = await dashboard.open("/add");
  await field(page, "Domain name").fill("hxxps://fresh[.]com/login");
  await textOf(cardOf(page, "What we find")).toContain("fresh.com Available");
  await press(page, "Add to the watchlist");
  await page.waitForURL(/#\/domains\/fresh\.com$/);
  expect((await stored("fresh.com")).channels).toHaveLength(1);
});

it("shows markup in a label, tag or registry reply as text, and never links to a watched site", async () => {
  const markup = `<img src=x onerror=alert(1)><b id="planted">`;
  dashboard.app.internet.registries.set("hostile.com", { stage: "redemptionPeriod", registrar: markup });
  await watch({ fqdn: "hostile.com", label: markup, tags: [markup] });
  const page = await dashboard.open("/");
  for (const hash of [
    "/",
    "/domains?q=hostile",
    "/domains/hostile.com",
    "/discover/inspect?name=hostile.com",
    "/domains/hostile.com/reply",
  ]) {
    await page.goto(`${dashboard.app.url}/#${hash}`);
    await page.reload();
    await textOf(hash.endsWith("reply") ? page.locator("pre") : page.getByRole("main")).toContain(
      "<img src=x onerror=alert(1)>",
    );
    await settled(page);
    expect(await page.locator("#planted, main img, a:not([href^='#'], [href^='mailto:'])").count(), hash).toBe(0);
  }
});

it("says when Dropwatch cannot be reached, and recovers", async () => {
  dashboard.allowFailures("ERR_INTERNET_DISCONNECTED");
  const page = await dashboard.open("/");
  await page.context().setOffline(true);
  await follow(page, "Channels");
  await textOf(page.getByRole("alert")).toContain("could not be reached");
  await page.context().setOffline(false);
  await press(page, "Try again");
  await textOf(rowOf(page, "Desk")).toContain("Slack");
});

it("says on every view that all checks are paused", async () => {
  const page = await dashboard.open("/");
  await press(page, "Pause all");
  await press(page.getByRole("dialog"), "Pause all");
  await page.getByText("All checks are paused.").waitFor();
  await follow(page, "Events");
  await press(page, "Resume");
  await textOf(page.getByRole("main")).not.toContain("paused");
  expect((await dashboard.app.must("GET", "/overview")).pausedAll).toBe(false);
});
