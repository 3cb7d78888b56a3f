import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  convertV4MiniflareOptions,
  Log,
  LogLevel,
  Miniflare,
  Response,
  type V4FetchHandler,
  type V4ModuleDefinition,
  type V4WorkerOptions,
} from "miniflare";
import { type Unstable_Config as Config, unstable_getMiniflareWorkerOptions, unstable_readConfig } from "wrangler";
import { ROOT, readMigrations } from "../project.ts";
import { bundleAssets, bundleHarnessModule, bundleWorker } from "./bundle.ts";
import { migrate } from "./migrate.ts";
import { assertPortFree, LOOPBACK } from "./port.ts";
import type { Mail } from "./workerd/observer.ts";

export type { Mail };

/** Stands between the Worker and the world. */
export interface Wrapper {
  /** Given the Worker's bundle, the sources to run by module name, the entry first. */
  modules(bundle: string): Record<string, string>;
  outbound: V4FetchHandler;
}

export interface DeploymentOptions {
  /** Any free port by default. */
  port?: number;
  inspectorPort?: number;
  vars: Record<string, string>;
  /** Where D1 and KV are kept. Without it they last until `close`. */
  stateDirectory?: string;
  wrapper?: Wrapper;
  onLog(line: string): void;
  onMail(mail: Mail): void;
}

export interface Deployment {
  url: string;
  db: D1Database;
  fetch: Miniflare["dispatchFetch"];
  /** One cron run. Rejects when the Worker throws. */
  fireCron(time: number): Promise<void>;
  close(): Promise<void>;
}

/** The Worker as a deploy would upload it, in workerd on loopback, with its bindings, assets and migrations. */
export async function startDeployment(options: DeploymentOptions): Promise<Deployment> {
  const { port = 0, inspectorPort, stateDirectory, onLog } = options;
  await assertPortFree(port);
  const config: Config = unstable_readConfig({ config: join(ROOT, "wrangler.jsonc") }, { hideWarnings: true });
  const scratch = mkdtempSync(join(tmpdir(), "dropwatch-"));
  const removeScratch = () => rmSync(scratch, { recursive: true, force: true });
  process.once("exit", removeScratch);

  const miniflare = new Miniflare(
    convertV4MiniflareOptions({
      host: LOOPBACK,
      port,
      inspectorPort,
      inspectorHost: LOOPBACK,
      rootPath: scratch,
      resourcePersistencePath: stateDirectory,
      // Otherwise Miniflare downloads a sample of `request.cf`.
      cf: false,
      telemetry: { enabled: false },
      logRequests: false,
      log: Object.assign(new Log(LogLevel.WARN), { log: onLog }),
      handleStructuredLogs: ({ message }) => onLog(message),
      workers: await Promise.all([theWorker(config, scratch, options), theObserver(config, scratch, options)]),
    }),
  );

  async function close(): Promise<void> {
    await miniflare.dispose().finally(removeScratch);
    process.off("exit", removeScratch);
  }

  try {
    const url = `http://localhost:${(await miniflare.ready).port}`;
    const db = (await miniflare.getD1Database("DB")) as unknown as D1Database;
    await migrate(db, readMigrations());
    const worker = await miniflare.getWorker();
    return {
      url,
      db,
      close,
      fetch: miniflare.dispatchFetch,
      async fireCron(time) {
        const { outcome } = await worker.scheduled({ scheduledTime: new Date(time), cron: config.triggers.crons?.[0] });
        if (outcome !== "ok") throw new Error(`The run ended with "${outcome}". The Worker's log has the cause.`);
      },
    };
  } catch (error) {
    await close().catch(() => {});
    throw error;
  }
}

async function theWorker(config: Config, scratch: string, options: DeploymentOptions): Promise<V4WorkerOptions> {
  const [code, directory] = await Promise.all([bundleWorker(config, scratch), bundleAssets(scratch)]);
  // Seen from the scratch folder, no .dev.vars or .env of the checkout leaks in.
  const isolated = { ...config, userConfigPath: join(scratch, "wrangler.json") };
  const { workerOptions } = unstable_getMiniflareWorkerOptions(isolated, undefined, {
    overrides: { assets: { directory } },
  });
  const { assets, durableObjects, compatibilityDate, compatibilityFlags } = workerOptions as V4WorkerOptions;
  return {
    name: "dropwatch",
    ...modulesOf(options.wrapper?.modules(code) ?? { "worker.js": code }, scratch),
    compatibilityDate,
    compatibilityFlags,
    assets,
    durableObjects,
    bindings: { ...config.vars, ...options.vars },
    // Named by binding: the ids that a deploy writes into wrangler.jsonc must not lead to another local database.
    d1Databases: config.d1_databases.map(({ binding }) => binding),
    kvNamespaces: config.kv_namespaces.map(({ binding }) => binding),
    serviceBindings: { EMAIL: { name: "observer", entrypoint: "Mailbox" } },
    outboundService: options.wrapper?.outbound,
    tails: ["observer"],
  };
}

async function theObserver(config: Config, scratch: string, { onMail }: DeploymentOptions): Promise<V4WorkerOptions> {
  return {
    name: "observer",
    ...modulesOf({ "observer.js": await bundleHarnessModule("observer.ts") }, scratch),
    compatibilityDate: config.compatibility_date,
    email: { send_email: [{ name: "EMAIL" }] },
    serviceBindings: {
      async READER(request) {
        onMail((await request.json()) as Mail);
        return new Response(null, { status: 204 });
      },
    },
  };
}

function modulesOf(sources: Record<string, string>, root: string) {
  const modules = Object.entries(sources).map(
    ([name, contents]): V4ModuleDefinition => ({ type: "ESModule", path: join(root, name), contents }),
  );
  return { modules, modulesRoot: root };
}
