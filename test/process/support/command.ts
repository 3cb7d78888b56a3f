import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { ROOT } from "../../../scripts/project.ts";

/** A folder that is removed when the test ends. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "dropwatch-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A Node process that is stopped when the test ends. `output` holds both of its streams. */
export function startNode(args, env = {}) {
  const child = spawn(process.execPath, args, { cwd: ROOT, env: { ...process.env, ...env } });
  let hasExited = false;
  const running = {
    output: "",
    exited: once(child, "close").then(([code]) => {
      hasExited = true;
      return { code, output: running.output };
    }),
    stop(signal = "SIGTERM") {
      child.kill(signal);
      return running.exited;
    },
    /** The first match in the output, once there is one. */
    async printed(pattern) {
      await vi.waitUntil(() => pattern.test(running.output) || hasExited, { timeout: 200_000 });
      const match = running.output.match(pattern);
      if (!match) throw new Error(`It ended without printing ${pattern}:\n${running.output}`);
      return match;
    },
  };
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text) => {
      running.output += text;
    });
  }
  onTestFinished(() => running.stop());
  return running;
}

export const startDropwatch = (...args) => startNode(["scripts/launcher/dropwatch.js", ...args]);

/** Waits for `serve` or `demo` to print its address and token, and gives a way to call its API. */
export async function connectTo(running) {
  const [, url, token] = await running.printed(/Dashboard +(\S+)\n +Admin token +(\S+)\n/);
  async function api(method, path, body) {
    const headers = { authorization: `Bearer ${token}`, "content-type": "application/json" };
    const response = await fetch(url + path, { method, headers, body: JSON.stringify(body) });
    return { status: response.status, body: await response.json() };
  }
  return { url, token, api };
}
