import { expect, it } from "vitest";
import { field, follow, press, rowOf, SLACK, textOf, useDashboard } from "./browser.ts";

const dashboard = useDashboard();
const config = () => expect.poll(() => dashboard.app.must("GET", "/config/app"));

it("edits a channel without touching its masked target and options", async () => {
  const { app } = dashboard;
  await app.must("POST", "/channels", {
    type: "email",
    target: "desk@example.org",
    options: { cc: "copy@example.org" },
  });
  const page = await dashboard.open("/channels");
  await press(page, "Edit Email");
  await field(page, "Label").fill("Desk");
  await page.getByText("More options").click();
  await field(page, "Reminder subject").fill("Renew $domain");
  await press(page, "Save");
  await press(page, "Test Desk");
  await textOf(rowOf(page, "Desk")).toContain("Delivered");
  expect(app.mails).toMatchObject([{ to: "desk@example.org" }]);
  const [{ options }] = (await app.must("GET", "/channels")).items;
  expect(options).toEqual({ cc: "c…@example.org", subject: "Renew $domain" });
});

it("leads from a failing channel to its waiting alert, and sends that again", async () => {
  const { app } = dashboard;
  const { id } = await app.must("POST", "/channels", { ...SLACK, label: "Chat" });
  app.internet.receivers.fault = () => new Response("busy", { status: 503 });
  app.internet.registries.set("going.com", { stage: "pendingDelete" });
  await app.must("POST", "/domains", { fqdn: "going.com", channels: [id] });
  await dashboard.runs(4);
  const page = await dashboard.open("/");
  await textOf(page.getByRole("alert")).toContain("The channel Chat is failing");
  await follow(page, "See channels");
  await follow(rowOf(page, "Chat"), "Log");
  await textOf(rowOf(page, "going.com")).toMatch(/Waiting After .*503/);

  app.internet.receivers.fault = undefined;
  await press(page, "Send now");
  await page.getByText("It goes out with the next run.").waitFor();
  await dashboard.runs(1);
  await page.reload();
  await textOf(rowOf(page, "going.com")).toContain("Sent");
});

it("saves settings one by one, and shows a saved key no more", async () => {
  dashboard.allowFailures(400);
  const page = await dashboard.open("/settings/checks");
  const section = (name) => page.getByRole("region", { name });
  await section("DNS resolvers").getByRole("textbox").fill("google\nnonsense");
  await press(section("DNS resolvers"), "Save");
  await textOf(section("DNS resolvers").getByRole("alert")).toMatch(/https:\/\//);
  await section("Registry servers").getByRole("textbox").fill(".IO whois.example.net");
  await press(section("Registry servers"), "Save");
  await config().toMatchObject({ registryServers: { io: "whois.example.net" }, resolvers: ["cloudflare", "google"] });
  await field(page, "Cert Spotter API key").fill("k0123456789");
  await press(section("Certificate logs"), "Save");
  await section("Certificate logs").getByRole("button", { name: "Remove" }).waitFor();
  await expect.poll(() => field(page, "Cert Spotter API key").inputValue()).toBe("");
  expect(await section("DNS resolvers").getByRole("textbox").inputValue()).toBe("google\nnonsense");

  await follow(page, "Reminders");
  await press(page, "Add a plan");
  await field(page, "Tag").fill("careful");
  await field(page.getByRole("dialog"), "Days before expiry").fill("7, 90");
  await press(page.getByRole("dialog"), "Save");
  await config().toMatchObject({ tagReminders: { careful: { days: [90, 7], insistent: false } } });
});

it("follows the system's theme until another is chosen, and remembers that", async () => {
  const page = await dashboard.open("/");
  const isDark = async () =>
    (await page.evaluate("getComputedStyle(document.body).backgroundColor.match(/\\d+/)[0]")) < 128;
  await page.emulateMedia({ colorScheme: "dark" });
  expect(await isDark()).toBe(true);
  await press(page, "Theme: system. Switch to light");
  await page.reload();
  expect(await isDark()).toBe(false);
});
