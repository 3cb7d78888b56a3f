// Regenerates the built-in copy of IANA's RDAP bootstrap: node scripts/update-bootstrap.ts [dns.json]
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { BOOTSTRAP_URL, reduceBootstrap } from "../src/registry/rdap/bootstrap.ts";
import { ROOT } from "./project.ts";

const TARGET = join(ROOT, "src/registry/rdap/bootstrap.json");

async function download(): Promise<string> {
  const response = await fetch(BOOTSTRAP_URL, { signal: AbortSignal.timeout(30_000) });
  if (!response.ok) throw new Error(`it answered ${response.status}`);
  return response.text();
}

const [file] = process.argv.slice(2);
try {
  const bootstrap = reduceBootstrap(file ? readFileSync(file, "utf8") : await download());
  if (!bootstrap) throw new Error("it is not a complete RDAP bootstrap file");
  writeFileSync(TARGET, `${JSON.stringify(bootstrap, null, 2)}\n`);
  console.log(`Wrote ${Object.keys(bootstrap.services).length} servers. Now run: node scripts/tld-docs.ts`);
} catch (error) {
  console.error(`Could not update from ${file ?? BOOTSTRAP_URL}: ${error instanceof Error ? error.message : error}`);
  process.exitCode = 1;
}
