import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { startNode, temporaryFolder } from "./support/command.ts";

const EMPTY = {};
const SECRETS = { ADMIN_TOKEN: "old-token", SESSION_SECRET: "old-secret", ENCRYPTION_KEY: "old-key" };
const DEPLOYED = { hasDatabase: true, secrets: SECRETS };

/** Runs the script with nothing on the PATH but the stand-in, so that the real Wrangler cannot be reached. */
async function deploy(before, { failing = [], args = [] } = {}) {
  const folder = temporaryFolder();
  const file = join(folder, "account.json");
  const standIn = join(import.meta.dirname, "support/wrangler.js");
  writeFileSync(join(folder, "wrangler"), `#!/bin/sh\nexec "${process.execPath}" "${standIn}" "$@"\n`, { mode: 0o755 });
  writeFileSync(file, JSON.stringify({ ...before, failing, done: [] }));
  const result = await startNode(["scripts/deploy/main.ts", ...args], { PATH: folder, ACCOUNT_FILE: file }).exited;
  return { ...result, account: JSON.parse(readFileSync(file, "utf8")) };
}

describe("on an empty account", () => {
  it("creates everything and prints the admin token, once, and no other secret", async () => {
    const { code, output, account } = await deploy(EMPTY);
    expect(code).toBe(0);
    expect(account.done).toEqual(["upload", "migration", "secrets"]);
    const { ADMIN_TOKEN, SESSION_SECRET, ENCRYPTION_KEY } = account.secrets;
    expect(ADMIN_TOKEN).toMatch(/^[0-9a-f]{64}$/);
    expect(Buffer.from(ENCRYPTION_KEY, "base64")).toHaveLength(32);
    expect(output.split(ADMIN_TOKEN)).toHaveLength(2);
    expect(output).not.toContain(SESSION_SECRET);
    expect(output).not.toContain(ENCRYPTION_KEY);
  });

  it.each(["upload", "migration", "listing", "saving", "confirming"])(
    "leaves the user with the right token when the %s fails and they deploy again",
    async (step) => {
      const first = await deploy(EMPTY, { failing: [step] });
      expect(first.code).toBe(1);
      expect(first.output).toContain("[ERROR]");
      expect(first.output).toContain('"npm run deploy" again');

      const second = await deploy(first.account);
      expect(second.code).toBe(0);
      const lastPrinted = (first.output + second.output).match(/[0-9a-f]{64}/g).at(-1);
      expect(second.account.secrets.ADMIN_TOKEN).toBe(lastPrinted);
    },
  );

  it("does nothing when given an option, such as --dry-run", async () => {
    const { code, output, account } = await deploy(EMPTY, { args: ["--dry-run"] });
    expect(code).toBe(2);
    expect(output).toContain("npx wrangler deploy --dry-run");
    expect(account.done).toEqual([]);
  });
});

describe("on a redeploy", () => {
  it("migrates before it uploads, and keeps the secrets", async () => {
    const { code, output, account } = await deploy(DEPLOYED);
    expect(code).toBe(0);
    expect(account.done).toEqual(["migration", "upload"]);
    expect(account.secrets).toEqual(SECRETS);
    expect(output).not.toContain("admin token");
  });

  it("leaves the running Worker alone when a migration fails", async () => {
    const { code, output, account } = await deploy(DEPLOYED, { failing: ["migration"] });
    expect(code).toBe(1);
    expect(output).toContain("The Worker was not updated");
    expect(account.done).toEqual([]);
  });

  it.each([
    ["fails", {}, ["listing"]],
    ["prints nothing", { listing: "" }, []],
    ["prints an error page", { listing: "<html>502</html>" }, []],
    ["prints another format", { listing: '[{"id":"ADMIN_TOKEN"}]' }, []],
  ])("replaces no secret when the listing %s", async (_, quirks, failing) => {
    const { code, output, account } = await deploy({ ...DEPLOYED, ...quirks }, { failing });
    expect(code).toBe(1);
    expect(output).toContain("none was set or replaced");
    expect(account.secrets).toEqual(SECRETS);
  });

  it.each(Object.keys(SECRETS))("generates only %s when only that is missing", async (name) => {
    const { [name]: _, ...others } = SECRETS;
    const notice = "Proxy environment variables detected.\n";
    const { code, output, account } = await deploy({ hasDatabase: true, secrets: others, notice });
    expect(code).toBe(0);
    expect(account.secrets).toEqual({ ...others, [name]: expect.stringMatching(/^.{44,}$/) });
    expect(output.includes(account.secrets[name])).toBe(name === "ADMIN_TOKEN");
  });
});
