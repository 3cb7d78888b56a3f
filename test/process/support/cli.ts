import { spawn } from "node:child_process";
import { once } from "node:events";
import { afterAll, beforeAll, onTestFinished } from "vitest";
import { type Simulated, startSimulated } from "../../../scripts/local/simulated.ts";
import { ROOT } from "../../../scripts/project.ts";

/** One second before a minute ends, so that a wait for the next is short. */
const START = Date.parse("2027-01-11T12:00:59Z");

const AS_TERMINAL = "data:text/javascript,process.stdout.isTTY=process.stderr.isTTY=true";

/** The real Worker on a simulated internet, shared by the tests of one file. */
export let worker: Simulated;

export function useWorker() {
  beforeAll(async () => {
    worker = await startSimulated({ now: START });
  });
  afterAll(() => worker?.close());
}

/** The command as a process. `ended` gives its exit code and each stream's text. */
export function start(args, { input = "", env = {}, terminal = false } = {}) {
  const child = spawn(
    process.execPath,
    [...(terminal ? ["--import", AS_TERMINAL] : []), "scripts/dropwatch.ts", ...args],
    {
      cwd: ROOT,
      env: { TERM: "xterm", WORKER_URL: worker?.url, ADMIN_TOKEN: worker?.adminToken, ...env },
    },
  );
  onTestFinished(() => void child.kill());
  child.stdin.on("error", () => {}).end(input);
  const text = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (chunk) => {
      text[name] += chunk;
    });
  }
  return { child, ended: once(child, "close").then(([code]) => ({ code, ...text })) };
}

/** Takes a line of words, or the arguments one by one. */
export const dropwatch = (args, options) => start(Array.isArray(args) ? args : args.split(" "), options).ended;

export const jsonOf = async (line, options) => JSON.parse((await dropwatch(`${line} --json`, options)).stdout);

export const linesOf = (text) => text.split("\n").slice(0, -1);
