import { cpSync, existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { ROOT } from "../../scripts/project.ts";
import { startNode, temporaryFolder } from "./support/command.ts";

const lock = (packages) => JSON.stringify({ packages });
const LOCKED = {
  "": {},
  "node_modules/a": { version: "2.0.0" },
  "node_modules/b": { version: "1.0.0", optional: true },
};

/** A project with the launcher and one TypeScript file, and an npm that only notes that it was called. */
function projectWith(files, { at = "project", npmExit = 0 } = {}) {
  const folder = temporaryFolder();
  const root = join(folder, at);
  cpSync(join(ROOT, "scripts/launcher"), join(root, "scripts/launcher"), { recursive: true });
  const main = 'const words: string[] = process.argv.slice(2); console.log(words.join("|")); process.exitCode = 7;';
  for (const [path, text] of Object.entries({ "package.json": '{"type":"module"}', "main.ts": main, ...files })) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  writeFileSync(join(folder, "npm"), `#!/bin/sh\necho "$@" > "${folder}/called"\nexit ${npmExit}\n`, { mode: 0o755 });
  return {
    run: (...args) => startNode([join(root, "scripts/launcher/run.js"), "main.ts", ...args], { PATH: folder }).exited,
    wasInstalled: () => existsSync(join(folder, "called")),
  };
}

it.each([
  ["installs in a fresh clone", undefined, true],
  ["installs after the lock file has changed", { "node_modules/a": { version: "1.0.0" } }, true],
  ["installs when a package is missing", {}, true],
  ["does not install for want of another platform's package", { "node_modules/a": { version: "2.0.0" } }, false],
])("%s", async (_, present, installs) => {
  const installed = present && { "node_modules/.package-lock.json": lock(present) };
  const project = projectWith({ "package-lock.json": lock(LOCKED), ...installed });
  expect((await project.run()).code).toBe(7);
  expect(project.wasInstalled()).toBe(installs);
});

it("stops when the install fails", async () => {
  const { code, output } = await projectWith({ "package-lock.json": lock(LOCKED) }, { npmExit: 1 }).run();
  expect(code).toBe(1);
  expect(output).toContain("npm could not install");
});

it("runs TypeScript under node_modules, quietly and with its arguments intact", async () => {
  const project = projectWith({}, { at: "a folder/node_modules/dropwatch" });
  expect(await project.run("two words", "$HOME")).toEqual({ code: 7, output: "two words|$HOME\n" });
  expect(project.wasInstalled()).toBe(false);
});
