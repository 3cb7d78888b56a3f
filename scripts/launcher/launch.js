// This folder is plain JavaScript with no dependencies, because it starts on Node 20 with nothing installed.
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { constants } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { installIfNeeded } from "./install.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const NODE_MAJOR = 24;
const IS_WINDOWS = process.platform === "win32";
const TYPESCRIPT = [
  "--disable-warning=ExperimentalWarning",
  "--import",
  new URL("typescript.js", import.meta.url).href,
];

/**
 * Runs one of the project's TypeScript files, or a tool that it depends on, and exits as that does.
 *
 * @param {string} program
 * @param {string[]} args
 */
export function launch(program, args) {
  try {
    installIfNeeded(ROOT);
    const node = findNode();
    process.env.PATH = [dirname(node), join(ROOT, "node_modules/.bin"), process.env.PATH].join(delimiter);
    if (program.endsWith(".ts"))
      become(spawn(node, [...TYPESCRIPT, join(ROOT, program), ...args], { stdio: "inherit" }));
    else become(spawn(program, args, { stdio: "inherit", shell: IS_WINDOWS }));
  } catch (error) {
    fail(error);
  }
}

function findNode() {
  if (Number.parseInt(process.versions.node, 10) >= NODE_MAJOR) return process.execPath;
  const folder = dirname(createRequire(import.meta.url).resolve("node/package.json"));
  const node = join(folder, "bin", IS_WINDOWS ? "node.exe" : "node");
  if (existsSync(node)) return node;
  throw new Error(
    `Dropwatch needs Node ${NODE_MAJOR}. The "node" package brings it, but its install script has not run. ` +
      `Allow that script and run "npm rebuild node", or use Node ${NODE_MAJOR} yourself.`,
  );
}

/** @param {import("node:child_process").ChildProcess} child */
function become(child) {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => child.kill(signal));
  child.on("error", fail);
  child.on("exit", (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));
}

/** @param {Error} error */
function fail(error) {
  console.error(error.message);
  process.exit(1);
}
