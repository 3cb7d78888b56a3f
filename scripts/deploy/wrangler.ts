import { spawnSync } from "node:child_process";
import { ROOT } from "../project.ts";

const OPTIONS = { cwd: ROOT, encoding: "utf8", shell: process.platform === "win32" } as const;

/** Runs Wrangler in the user's sight, and tells whether it succeeded. Without `mayAsk` it takes its defaults. */
export function showWrangler(args: string[], { mayAsk = false } = {}): boolean {
  const { status, error } = spawnSync("wrangler", args, { ...OPTIONS, stdio: [mayAsk ? 0 : "ignore", 1, 2] });
  if (error) throw new Error(`Could not start Wrangler: ${error.message}`);
  return status === 0;
}

/** Runs Wrangler out of sight. `input` keeps secrets off the command line and off the disk. */
export function askWrangler(args: string[], input = ""): { ok: boolean; stdout: string; stderr: string } {
  const { status, stdout, stderr, error } = spawnSync("wrangler", args, { ...OPTIONS, input });
  return { ok: status === 0, stdout: stdout ?? "", stderr: stderr || (error?.message ?? "") };
}
