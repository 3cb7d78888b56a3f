import { appendFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { parseEnv } from "node:util";
import { ROOT } from "../project.ts";
import { generateMissingSecrets } from "../secrets.ts";

const HEADING =
  "# The Worker's secrets and variables. Keep this file: without ENCRYPTION_KEY, channels are unreadable.";

/** The folder in which `serve` keeps everything. */
export interface Data {
  directory: string;
  stateDirectory: string;
  vars: Record<string, string>;
}

/** Takes the folder for this process, creating it and its secrets as needed. */
export function openData(path: string = defaultDirectory()): Data {
  const directory = resolve(path);
  try {
    mkdirSync(directory, { recursive: true, mode: 0o700 });
    claim(join(directory, "serve.pid"));
    return { directory, stateDirectory: join(directory, "state"), vars: readVars(join(directory, "vars.env")) };
  } catch (error) {
    throw new Error(
      `Cannot keep data in ${directory}: ${(error as Error).message}. Choose another folder with --data.`,
    );
  }
}

/** npm replaces an installed package's folder on every update, so only a checkout keeps its data beside the code. */
function defaultDirectory(): string {
  return join(existsSync(join(ROOT, "package-lock.json")) ? ROOT : homedir(), ".dropwatch");
}

/** Two servers on one database would each run the cron, and alert twice. */
function claim(file: string): void {
  const holder = existsSync(file) ? Number(readFileSync(file, "utf8")) : 0;
  if (holder > 0 && holder !== process.pid && isRunning(holder)) {
    throw new Error(`process ${holder} is serving from it (if that is no Dropwatch, delete ${file})`);
  }
  rmSync(file, { force: true });
  writeFileSync(file, String(process.pid), { flag: "wx" });
  process.once("exit", () => rmSync(file, { force: true }));
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

function readVars(file: string): Record<string, string> {
  if (!existsSync(file)) writeFileSync(file, HEADING, { mode: 0o600 });
  const saved = Object.entries(parseEnv(readFileSync(file, "utf8"))).filter(([, value]) => value);
  const added = Object.entries(generateMissingSecrets(saved.map(([name]) => name)));
  if (added.length > 0) appendFileSync(file, `\n${added.map(([name, value]) => `${name}=${value}\n`).join("")}`);
  return Object.fromEntries([...saved, ...added]) as Record<string, string>;
}
