import { expect, it } from "vitest";
import { cardOf, field, follow, press, rowOf, seriousFindings, textOf, useDashboard } from "./browser.ts";

const dashboard = useDashboard();

it("leads from the admin token to a passkey, a tested channel, an import and a first drop", async () => {
  const { app } = dashboard;
  const page = await dashboard.newPage();
  const [main, dialog] = [page.getByRole("main"), page.getByRole("dialog")];
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("WebAuthn.enable");
  await devtools.send("WebAuthn.addVirtualAuthenticator", {
    options: {
      protocol: "ctap2",
      transport: "internal",
      hasResidentKey: true,
      hasUserVerification: true,
      isUserVerified: true,
    },
  });

  await page.goto(`${app.url}/login`);
  await field(page, "Admin token").fill("a guess");
  await press(page, "Sign in");
  await textOf(page.getByRole("alert")).toBe("That is not the admin token.");
  expect(await seriousFindings(page)).toEqual([]);
  await field(page, "Admin token").fill(app.adminToken);
  await press(page, "Sign in");
  await field(page, "Email address").fill("ops@example.org");
  await press(page, "Create my account");
  await press(page, "Add a passkey");
  await textOf(main).toContain("Three steps to your first alert");

  await press(page, "Sign out");
  await press(page, "Sign in with a passkey");
  await textOf(page.getByRole("banner")).toContain("ops@example.org Admin");
  expect((await app.must("GET", "/sessions")).items[0]).toMatchObject({ email: "ops@example.org", method: "passkey" });

  dashboard.allowFailures(400);
  await press(page, "Add a channel");
  await field(dialog, "Webhook").check();
  await field(dialog, "URL").fill("https://hooks.example.org/drops");
  await press(dialog, "Add the channel");
  await textOf(dialog.getByRole("alert")).toContain("not on the webhook allowlist");
  await press(dialog, "Allow hooks.example.org");
  await textOf(dialog).toContain("Allowed.");
  await press(dialog, "Add the channel");
  await textOf(dialog).toMatch(/Signing secret whsec_\S{40}/);
  await press(dialog, "Done");
  await press(page, "Send a test");
  await textOf(main).toContain("Test it (done)");
  expect(await seriousFindings(page)).toEqual([]);

  app.internet.registries.set("wanted.com", { stage: "pendingDelete" });
  await follow(page, "Add names");
  await follow(page, "A list or file");
  const csv = "domain,label\nwanted.com,For the shop\nbücher.com,Books\nlocalhost,Not a name\n";
  await page
    .locator("input[type=file]")
    .setInputFiles({ name: "names.csv", mimeType: "text/csv", buffer: Buffer.from(csv) });
  await press(page, "Preview");
  await textOf(cardOf(page, "Dry run")).toMatch(/To add 2 Duplicates 0 Rejected 1 .*afterwards.*Line 4: localhost/);
  expect((await app.must("GET", "/domains")).total).toBe(0);
  await press(page, "Add 2 names");
  await textOf(rowOf(page, "Books")).toContain("bücher.com xn--bcher-kva.com");

  await dashboard.runs(3);
  await follow(page, "Overview");
  await textOf(cardOf(page, "Coming drops")).toMatch(/wanted\.com For the shop Pending delete in \d d \d+ h/);

  app.internet.registries.set("wanted.com", { stage: "available" });
  await dashboard.runs(17);
  await page.clock.fastForward("01:00");
  await textOf(cardOf(page, "Just freed")).toMatch(/wanted\.com For the shop Dropped .* Available/);
  expect(app.internet.receivers.received.map(({ body }) => JSON.parse(body).event)).toEqual([
    "test",
    "pendingDelete",
    "available",
  ]);

  app.internet.registries.register("wanted.com");
  await dashboard.runs(7);
  await page.clock.fastForward("01:00");
  await textOf(cardOf(page, "Just freed")).toMatch(/Dropped \d+ min ago Registered$/);
});
