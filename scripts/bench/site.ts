import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Simulated, startSimulated } from "../local/simulated.ts";
import { generateSecrets } from "../secrets.ts";
import { Internet } from "../simulator/internet.ts";
import { connectInspector, freePort, type Inspector } from "./inspector.ts";

export const HOOK = "https://hooks.example.org/alerts";

export interface Running extends Simulated {
  inspector: Inspector;
  /** Posts a file to the import route. */
  importCsv(csv: string): Promise<void>;
}

/** One deployment's storage and internet, on which the Worker can be started again with other variables. */
export interface Site {
  internet: Internet;
  run<Result>(vars: Record<string, string>, work: (app: Running) => Promise<Result>): Promise<Result>;
}

export function createSite(now: number): Site {
  const internet = new Internet(now);
  const stateDirectory = mkdtempSync(join(tmpdir(), "dropwatch-bench-"));
  process.once("exit", () => rmSync(stateDirectory, { recursive: true, force: true }));
  const common = { ...generateSecrets(), WEBHOOK_HOST_ALLOWLIST: "hooks.example.org" };

  async function importCsv({ url, adminToken }: Simulated, csv: string): Promise<void> {
    const headers = { authorization: `Bearer ${adminToken}` };
    const response = await fetch(`${url}/domains/import`, { method: "POST", headers, body: csv });
    const { rejected, message } = (await response.json()) as { rejected?: { reason: string }[]; message?: string };
    if (rejected?.length !== 0) throw new Error(`The import failed: ${message ?? rejected?.[0]?.reason}`);
  }

  return {
    internet,
    async run(vars, work) {
      const inspectorPort = await freePort();
      const app = await startSimulated({ internet, stateDirectory, inspectorPort, vars: { ...common, ...vars } });
      try {
        using inspector = await connectInspector(inspectorPort);
        return await work({ ...app, inspector, importCsv: (csv) => importCsv(app, csv) });
      } finally {
        await app.close();
      }
    },
  };
}
