import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { PAGE, tldPage } from "../../scripts/tld-docs.ts";

it("docs/tlds.md is what `node scripts/tld-docs.ts` writes", () => {
  expect(readFileSync(PAGE, "utf8")).toBe(tldPage());
});

it("the built-in bootstrap is not replaced by a file that is something else", () => {
  const builtIn = () => readFileSync("src/registry/rdap/bootstrap.json", "utf8");
  const before = builtIn();
  const script = spawnSync(process.execPath, ["scripts/update-bootstrap.ts", "package.json"], { encoding: "utf8" });
  expect(script.status).toBe(1);
  expect(script.stderr).toContain("package.json: it is not a complete RDAP bootstrap file");
  expect(builtIn()).toBe(before);
});
