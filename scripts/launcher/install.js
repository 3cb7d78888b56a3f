import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

/**
 * Installs a checkout's dependencies unless they match its lock file. An installed package has no lock file, and its
 * dependencies are npm's business.
 *
 * @param {string} root
 */
export function installIfNeeded(root) {
  const wanted = packagesIn(join(root, "package-lock.json"));
  // npm writes this last, so an interrupted install leaves none.
  const present = packagesIn(join(root, "node_modules/.package-lock.json"));
  const isMet = ([path, { version, optional }]) => (present[path] ? present[path].version === version : optional);
  if (Object.entries(wanted).every((entry) => entry[0] === "" || isMet(entry))) return;

  console.error("Installing dependencies from package-lock.json…");
  // What npm prints goes to standard error, which keeps a command's own output fit for a pipe.
  // Its warnings are about Node 20, on which none of these packages will run.
  const { status } = spawnSync("npm ci --include=dev --no-audit --no-fund --loglevel=error", {
    cwd: root,
    shell: true,
    stdio: ["ignore", 2, 2],
  });
  if (status !== 0) throw new Error("npm could not install the dependencies. Its message above has the cause.");
}

/** @param {string} lockFile */
function packagesIn(lockFile) {
  return existsSync(lockFile) ? JSON.parse(readFileSync(lockFile, "utf8")).packages : {};
}
