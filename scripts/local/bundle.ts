import { execFile } from "node:child_process";
import { cp, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { build } from "esbuild";
import type { Unstable_Config as Config } from "wrangler";
import { buildDashboard } from "../build-dashboard.ts";
import { ROOT, wranglerScript } from "../project.ts";

/** Wrangler's banner is what asks the package registry for updates. */
const OFFLINE = {
  WRANGLER_HIDE_BANNER: "true",
  WRANGLER_SEND_METRICS: "false",
  WRANGLER_SEND_ERROR_REPORTS: "false",
  WRANGLER_WRITE_LOGS: "false",
};

/**
 * The code that a deploy would upload. Wrangler writes beside its configuration, so it gets a copy in `scratch`:
 * an installed package may be read-only, and tests bundle side by side.
 */
export async function bundleWorker(config: Config, scratch: string): Promise<string> {
  const { name, main, compatibility_date, compatibility_flags, minify, keep_names, define, alias } = config;
  const copy = { name, main, compatibility_date, compatibility_flags, minify, keep_names, define, alias };
  await writeFile(join(scratch, "wrangler.json"), JSON.stringify(copy));
  const flags = ["--config", "wrangler.json", "--tsconfig", join(ROOT, "tsconfig.json"), "--outdir", "bundle"];
  await promisify(execFile)(process.execPath, [wranglerScript(), "deploy", "--dry-run", ...flags], {
    cwd: scratch,
    env: { ...process.env, ...OFFLINE },
  });
  return readFile(join(scratch, "bundle/worker.js"), "utf8");
}

/** A copy of public/ with the dashboard built into it. Gives its path. */
export async function bundleAssets(scratch: string): Promise<string> {
  const directory = join(scratch, "public");
  await cp(join(ROOT, "public"), directory, {
    recursive: true,
    filter: (path) => path !== join(ROOT, "public/assets"),
  });
  await buildDashboard(directory);
  return directory;
}

/** One of the harness's own modules, from the folder of those that run inside workerd. */
export async function bundleHarnessModule(file: string): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [join(import.meta.dirname, "workerd", file)],
    bundle: true,
    write: false,
    format: "esm",
    external: ["cloudflare:*", "node:*"],
  });
  return outputFiles.map(({ text }) => text).join("");
}
