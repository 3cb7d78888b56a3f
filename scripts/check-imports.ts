// Keeps imports pointing one way. "npm run lint" runs it.
import { globSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { transformSync } from "esbuild";
import { ROOT } from "./project.ts";

const BASE = ["env.ts", "names", "lifecycle", "net"];
const MIDDLE = [...BASE, "store", "registry", "health", "alerts", "auth"];

/** What each part of src/ may import, besides itself. */
const MAY_IMPORT: Record<string, string[]> = {
  "env.ts": [],
  names: [],
  net: [],
  lifecycle: ["names"],
  store: ["env.ts", "names", "lifecycle"],
  registry: [...BASE, "store"],
  health: [...BASE, "store"],
  alerts: [...BASE, "store"],
  auth: [...BASE, "store", "alerts"],
  watchlist: MIDDLE,
  run: [...MIDDLE, "watchlist"],
  api: [...MIDDLE, "watchlist", "run"],
  "worker.ts": [...MIDDLE, "run", "api"],
};

/** They run outside the Worker, and know it only by its API. */
const CLIENTS = ["cli", "dashboard"];

/** Where a part may take types from, though no code. The store names what it keeps for the other parts. */
const MAY_IMPORT_TYPES: Record<string, string[]> = {
  store: MIDDLE,
  "env.ts": ["worker.ts"],
  cli: Object.keys(MAY_IMPORT),
  dashboard: Object.keys(MAY_IMPORT),
};

const NETWORK_MODULES = /^(cloudflare:sockets|node:(net|tls|dns|https?)(\/.*)?)$/;
/** What those modules export that opens no connection. */
const HARMLESS = /^\{ isIP(v4|v6)? \}$/;

interface Import {
  /** A path from the project's root, or a package's name. */
  target: string;
  names: string;
  isLocal: boolean;
  isTypeOnly: boolean;
}

/** Takes the text of each file in src/, by its path from the project's root. */
export function checkImports(sources: Map<string, string>): string[] {
  const graph = new Map([...sources].map(([file, source]) => [file, importsOf(file, source)]));
  const faults = [...sources].flatMap(([file, source]) => {
    const found = [checkFile(file, source), ...(graph.get(file) ?? []).map((each) => checkImport(partOf(file), each))];
    return found.filter(Boolean).map((fault) => `${file} ${fault}.`);
  });
  return [...faults, ...findCycles(graph).map((cycle) => `These files import each other: ${cycle.join(" > ")}.`)];
}

const partOf = (file: string) => file.split("/")[1] ?? "";
const mayUseNetwork = (part: string) => part === "net" || CLIENTS.includes(part);

function checkFile(file: string, source: string): string | undefined {
  const part = partOf(file);
  if (!MAY_IMPORT[part] && !CLIENTS.includes(part)) return "is in a part that scripts/check-imports.ts does not list";
  if (!mayUseNetwork(part) && usesGlobalFetch(source)) return "uses fetch, which only src/net may";
}

function checkImport(part: string, { target, names, isLocal, isTypeOnly }: Import): string | undefined {
  if (!isLocal) {
    const isBarred = NETWORK_MODULES.test(target) && !isTypeOnly && !HARMLESS.test(names) && !mayUseNetwork(part);
    return isBarred ? `imports ${target}, which only src/net may` : undefined;
  }
  if (!target.startsWith("src/")) return `imports ${target}, which is outside src`;
  const other = partOf(target);
  if (other === part || MAY_IMPORT[part]?.includes(other)) return undefined;
  if (!MAY_IMPORT_TYPES[part]?.includes(other)) return `imports ${target}, but ${part} may not import ${other}`;
  return isTypeOnly ? undefined : `imports code from ${target}, where only "import type" is allowed`;
}

/** Statements are found at the start of a line, where the formatter puts them. */
function importsOf(file: string, source: string): Import[] {
  const statement = /^(?:import|export) (?<type>type )?(?:(?<names>[\w\s{},*$]+) from )?"(?<path>[^"]+)"/gm;
  const call = /\bimport\(\s*"(?<path>[^"]+)"/g;
  return [...source.matchAll(statement), ...source.matchAll(call)].map(({ groups = {} }) => {
    const { type, names = "", path = "" } = groups;
    const isLocal = path.startsWith(".");
    return { target: isLocal ? posix.join(file, "..", path) : path, names, isLocal, isTypeOnly: type !== undefined };
  });
}

/** esbuild knows scopes, so a method or a variable named `fetch` is not mistaken for the global. */
function usesGlobalFetch(source: string): boolean {
  const mark = "THE_GLOBAL_FETCH";
  const define = { fetch: mark, "globalThis.fetch": mark, "self.fetch": mark };
  return transformSync(source, { loader: "ts", define }).code.includes(mark);
}

/** Types are gone before any module loads, so only imports of code can form a cycle. */
function findCycles(graph: Map<string, Import[]>): string[][] {
  const cycles: string[][] = [];
  const finished = new Set<string>();
  function visit(file: string, path: string[]): void {
    if (path.includes(file)) return void cycles.push([...path.slice(path.indexOf(file)), file]);
    if (finished.has(file)) return;
    for (const { target, isTypeOnly } of graph.get(file) ?? []) if (!isTypeOnly) visit(target, [...path, file]);
    finished.add(file);
  }
  for (const file of graph.keys()) visit(file, []);
  return cycles;
}

if (import.meta.main) {
  const files = globSync("src/**/*.{ts,tsx}", { cwd: ROOT }).map((file) => file.replaceAll("\\", "/"));
  const faults = checkImports(new Map(files.map((file) => [file, readFileSync(join(ROOT, file), "utf8")])));
  console.log(faults.join("\n") || `The imports of ${files.length} files point one way.`);
  process.exitCode = faults.length > 0 ? 1 : 0;
}
