import { expect, it } from "vitest";
import { checkImports } from "../../scripts/check-imports.ts";

const check = (files) => checkImports(new Map(Object.entries(files)));

it.each([
  ["src/api/a.ts", 'import { x } from "../store/x.ts";'],
  ["src/cli/a.ts", 'import type { X } from "../api/x.ts";\nfetch("/");'],
  ["src/net/a.ts", 'import { connect } from "cloudflare:sockets";\nfetch("/");'],
  ["src/auth/a.ts", 'import { isIP } from "node:net";'],
  ["src/run/a.ts", 'export const a = (net) => net.fetch("/"); // Not the global fetch().'],
])("accepts %s with %j", (file, source) => {
  expect(check({ [file]: source })).toEqual([]);
});

it.each([
  ["src/store/a.ts", 'import {\n  x,\n  y as z,\n} from "../api/x.ts";', "store may not import api"],
  ["src/names/a.ts", 'import type { X } from "../net/x.ts";', "names may not import net"],
  ["src/alerts/deep/a.ts", 'export * from "../../run/x.ts";', "alerts may not import run"],
  ["src/api/a.ts", 'import "../cli/x.ts";', "api may not import cli"],
  ["src/dashboard/a.tsx", 'import { type X, x } from "../api/x.ts";', 'only "import type"'],
  ["src/run/a.ts", 'await import("../../scripts/simulator/internet.ts");', "outside src"],
  ["src/store/a.ts", 'import { x } from "../auth/x.ts";', 'only "import type"'],
  ["src/health/a.ts", 'import { connect } from "node:tls";', "only src/net"],
  ["src/auth/a.ts", "export const get = fetch;", "uses fetch"],
  ["src/auth/a.ts", 'globalThis.fetch("/");', "uses fetch"],
  ["src/misc/a.ts", "", "does not list"],
])("refuses %s with %j", (file, source, fault) => {
  expect(check({ [file]: source })).toEqual([expect.stringContaining(fault)]);
});

it("finds a cycle of code, and allows one that a type closes", () => {
  const files = { "src/run/a.ts": 'import { b } from "./b.ts";', "src/run/b.ts": 'import { c } from "./c.ts";' };
  expect(check({ ...files, "src/run/c.ts": 'import type { A } from "./a.ts";' })).toEqual([]);
  expect(check({ ...files, "src/run/c.ts": 'import { a } from "./a.ts";' })).toEqual([
    "These files import each other: src/run/a.ts > src/run/b.ts > src/run/c.ts > src/run/a.ts.",
  ]);
});
