// The Worker, the command, the dashboard and the scripts each have their own globals, and so their own tsconfig.json.
import { spawnSync } from "node:child_process";
import { globSync } from "node:fs";
import { ROOT } from "./project.ts";

for (const project of globSync(["tsconfig.json", "src/*/tsconfig.json", "scripts/tsconfig.json"], { cwd: ROOT })) {
  const { status } = spawnSync(`tsc -p ${project}`, { cwd: ROOT, shell: true, stdio: "inherit" });
  console.log(`${project}: ${status === 0 ? "ok" : "failed"}`);
  if (status !== 0) process.exitCode = 1;
}
