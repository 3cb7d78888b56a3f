import { globSync } from "node:fs";
import { resolve } from "node:path";
import { cloudflareTest, readD1Migrations } from "@cloudflare/vitest-plugin";
import { defineConfig, type Plugin } from "vitest/config";
import { SECRETS } from "./test/support/secrets.ts";

/** The Worker's sockets lead to the simulated internet, which passes loopback addresses on to real ones. */
const simulatedSockets: Plugin = {
  name: "simulated-sockets",
  enforce: "pre",
  transform(code, id) {
    if (!id.includes("/src/net/")) return null;
    return code.replace('"cloudflare:sockets"', JSON.stringify(resolve("test/support/sockets.ts")));
  },
};

const bindings = {
  ...SECRETS,
  ALERT_FROM_ADDRESS: "watch@example.org",
  WEBHOOK_HOST_ALLOWLIST: "",
  MIGRATIONS: await readD1Migrations("migrations"),
};

const timeouts = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    silent: "passed-only",
    projects: [
      {
        // Everything that the Worker does is tested in workerd, on real D1 and KV.
        plugins: [
          simulatedSockets,
          cloudflareTest({ wrangler: { configPath: "wrangler.jsonc" }, miniflare: { bindings, cf: false } }),
        ],
        test: {
          name: "worker",
          include: ["test/**/*.test.ts"],
          exclude: ["test/process/**", "test/browser/**"],
          globalSetup: globSync("test/support/loopback/*.ts"),
          ...timeouts,
        },
      },
      // Commands and scripts are tested as the processes that users start.
      { test: { name: "process", include: ["test/process/**/*.test.ts"], ...timeouts } },
    ],
  },
});
