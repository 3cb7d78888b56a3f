import { beforeAll, expect, it } from "vitest";
import { settled } from "../../scripts/screenshots/tour.ts";
import { field, follow, press, rowOf, SLACK, seriousFindings, textOf, useDashboard } from "./browser.ts";

const dashboard = useDashboard();

beforeAll(async () => {
  await dashboard.app.must("POST", "/channels", { ...SLACK, label: "Desk", default: true });
  await dashboard.app.must("POST", "/domains", { fqdn: "example.com" });
  await dashboard.runs(1);
});

async function signInWithCode(within, email) {
  const { code } = await dashboard.app.must("POST", `/users/${email}/code`);
  await press(within, "I have a code");
  await field(within, "Email address").fill(email);
  await field(within, "Code").fill(code);
  await press(within, "Sign in");
}

it("opens an alert's link after signing in with a mailed code, by keyboard alone", async () => {
  const { app } = dashboard;
  await app.must("POST", "/users", { email: "night@example.org" });
  const page = await dashboard.newPage();
  await page.goto(`${app.url}/#/domains/example.com`);
  await field(page, "Email address").waitFor();
  await page.keyboard.type("night@example.org\n");
  await field(page, "Code").waitFor();
  await expect.poll(() => app.mails.length).toBe(1);
  await page.keyboard.type(`${app.mails[0].subject.match(/\d{6}/)[0]}\n`);
  await textOf(page.getByRole("heading", { level: 1 })).toBe("example.com");
});

it("finishes a save that the end of the session interrupted", async () => {
  const page = await dashboard.open("/domains/example.com/settings");
  await field(page, "Label").fill("Typed before the lapse");
  await dashboard.app.must("POST", "/users/admin@example.org/sessions/revoke-all");
  await press(page, "Save");
  const door = page.getByRole("dialog", { name: "Your session has ended" });
  await field(door, "Email address").waitFor();
  await page.keyboard.press("Escape");
  await door.waitFor();
  expect(await seriousFindings(page)).toEqual([]);
  await signInWithCode(door, "admin@example.org");
  await textOf(page.getByRole("main")).toContain("Watched · Typed before the lapse");
  expect(page.url()).toContain("#/domains/example.com/settings");
});

it("does not send one user's interrupted save as another user", async () => {
  const { app } = dashboard;
  await app.must("POST", "/users", { email: "relief@example.org", role: "admin" });
  const page = await dashboard.open("/domains/example.com/settings");
  await field(page, "Tags").fill("never-saved");
  await app.must("POST", "/users/admin@example.org/sessions/revoke-all");
  await press(page, "Save");
  await signInWithCode(page.getByRole("dialog"), "relief@example.org");
  await page.getByText("relief@example.org").waitFor();
  expect(await field(page, "Tags").inputValue()).toBe("");
  expect((await app.must("GET", "/domains/example.com")).tags).toEqual([]);
});

it("shows a viewer only the controls that a viewer can use", async () => {
  const page = await dashboard.open("/", "viewer");
  const expected = {
    "/": [],
    "/domains": ["Export", "Name", "Status", "Expires", "Checked"],
    "/domains/example.com/settings": ["Find out"],
    "/channels": [],
    "/channels/deliveries": [],
    "/settings/users": ["Add a passkey", "Sign out everywhere"],
    "/add": ["Go to the overview"],
  };
  for (const [hash, controls] of Object.entries(expected)) {
    await page.goto(`${dashboard.app.url}/#${hash}`);
    await page.reload();
    await settled(page);
    expect(await page.locator("main :is(button, .button, td select, td input)").allInnerTexts(), hash).toEqual(
      controls,
    );
  }
  await follow(page, "Settings");
  await textOf(page.getByRole("navigation", { name: "Sections" })).toBe("Your account Budget");
});

it("adds a user, hands them a code, and disables them", async () => {
  const page = await dashboard.open("/settings/users");
  const dialog = page.getByRole("dialog");
  await press(page, "Add a user");
  await field(dialog, "Email address").fill("new@example.org");
  await press(dialog, "Add the user");
  await press(page, "Sign-in code for new@example.org");
  const code = await dialog.locator("code").innerText();
  await press(dialog, "Done");
  const theirs = await dashboard.newPage();
  await theirs.request.post(`${dashboard.app.url}/auth/code/verify`, { data: { email: "new@example.org", code } });
  const status = async () => (await theirs.request.get(`${dashboard.app.url}/overview`)).status();
  expect(await status()).toBe(200);

  await press(page, "Edit new@example.org");
  await dialog.getByLabel("Disabled").check();
  await press(dialog, "Save");
  await textOf(rowOf(page, "new@example.org")).toContain("Disabled");
  expect(await status()).toBe(401);
});

it("makes a calendar address that works until its token is revoked", async () => {
  const page = await dashboard.open("/settings/tokens");
  await press(page, "Make feed addresses");
  const address = await page.getByRole("dialog").locator("code").first().innerText();
  expect(await (await fetch(address)).text()).toContain("BEGIN:VCALENDAR");
  await press(page, "Done");
  await press(page, "Revoke");
  await press(page.getByRole("dialog"), "Revoke");
  await textOf(page.getByRole("main")).toContain("No token yet");
  expect((await fetch(address)).status).toBe(401);
});
