import { join } from "node:path";
import { readFlags, runCommand, UsageError } from "../command.ts";
import { DEMO_SPAN, seedDemo } from "../demo/seed.ts";
import { startSimulated } from "../local/simulated.ts";
import { launchChromium } from "./chromium.ts";
import { settled, TOUR, visit } from "./tour.ts";

const USAGE = `Usage: node scripts/launcher/run.js scripts/screenshots/main.ts --out <folder> [--only <pattern>]

Takes every view of the demo, wide and narrow, light and dark.

  --only  A regular expression that the file names must match, such as overview-wide.`;

const SIZES = { wide: { width: 1360, height: 900 }, narrow: { width: 375, height: 760 } };
const USER = "desk@example.org";

await runCommand(async () => {
  const flags = readFlags(process.argv.slice(2), { out: { type: "string" }, only: { type: "string" } }, USAGE);
  if (!flags) return 0;
  const { out, only = "" } = flags;
  if (!out) throw new UsageError(USAGE);

  await using browser = await launchChromium();
  const app = await startSimulated({ now: Date.now() - DEMO_SPAN });
  try {
    await seedDemo(app);
    await app.must("POST", "/users", { email: USER, role: "admin" });
    const { code } = await app.must<{ code: string }>("POST", `/users/${USER}/code`);
    const page = await browser.newPage();

    const isWanted = (name: string) => new RegExp(only).test(name);
    const looksOf = (view: string) =>
      Object.entries(SIZES)
        .flatMap(([size, viewport]) =>
          (["light", "dark"] as const).map((colorScheme) => ({
            name: `${view}-${size}-${colorScheme}`,
            viewport,
            colorScheme,
          })),
        )
        .filter(({ name }) => isWanted(name));
    async function shoot(view: string) {
      for (const { name, viewport, colorScheme } of looksOf(view)) {
        await page.setViewportSize(viewport);
        await page.emulateMedia({ colorScheme });
        // A window as tall as the page, so that the sidebar ends where the page does.
        const height = await page.evaluate<number>("document.documentElement.scrollHeight");
        await page.setViewportSize({ ...viewport, height });
        await page.screenshot({ path: join(out ?? "", `${name}.png`) });
      }
    }

    await page.goto(`${app.url}/login`);
    await settled(page);
    await shoot("sign-in");
    await page.request.post(`${app.url}/auth/code/verify`, { data: { email: USER, code } });
    for (const stop of TOUR.filter(({ name }) => looksOf(name).length > 0)) {
      await visit(page, app.url, stop);
      await shoot(stop.name);
    }
  } finally {
    await app.close();
  }
  return 0;
});
