import { join } from "node:path";
import { build } from "esbuild";
import { ROOT } from "./project.ts";

/** Builds the dashboard into `<outDir>/assets`, and writes nowhere else: an installed package may be read-only. */
export async function buildDashboard(outDir: string): Promise<void> {
  await build({
    absWorkingDir: ROOT,
    entryPoints: [
      { in: "src/dashboard/main.tsx", out: "app" },
      { in: "src/dashboard/styles/index.css", out: "app" },
    ],
    outdir: join(outDir, "assets"),
    bundle: true,
    minify: true,
    format: "esm",
    // Stated here because esbuild ignores a tsconfig.json under node_modules, where an installed package lives.
    jsx: "automatic",
    jsxImportSource: "preact",
  });
}
