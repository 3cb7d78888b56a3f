// Stands in for the wrangler command. The account is a JSON file, and `failing` names the steps that go wrong.
import { readFileSync, writeFileSync } from "node:fs";

const account = JSON.parse(readFileSync(process.env.ACCOUNT_FILE, "utf8"));
const command = process.argv.slice(2).join(" ");

const COMMANDS = {
  deploy() {
    failIf(account.failing.includes("upload"), "A request to the Cloudflare API failed.");
    account.hasDatabase = true;
    account.secrets ??= {};
    account.done.push("upload");
  },
  "d1 migrations list DB --remote": needDatabase,
  "d1 migrations apply DB --remote"() {
    needDatabase();
    failIf(account.failing.includes("migration"), 'near "TABEL": syntax error');
    account.done.push("migration");
  },
  "secret list --format json"() {
    failIf(!account.secrets, 'Worker "dropwatch" not found.');
    failIf(account.failing.includes("listing"), "Authentication error [code: 10000]");
    const secrets = Object.keys(account.secrets).map((name) => ({ name, type: "secret_text" }));
    console.log(account.listing ?? (account.notice ?? "") + JSON.stringify(secrets, null, 2));
  },
  "secret bulk"() {
    failIf(account.failing.includes("saving"), "A request to the Cloudflare API failed.");
    Object.assign(account.secrets, JSON.parse(readFileSync(0, "utf8")));
    account.done.push("secrets");
    failIf(account.failing.includes("confirming"), "The request timed out.");
  },
};

function needDatabase() {
  failIf(!account.hasDatabase, "Couldn't find a D1 DB with the name or binding 'DB'.");
}

function failIf(condition, message) {
  if (!condition) return;
  console.error(`✘ [ERROR] ${message}`);
  process.exit(1);
}

process.on("exit", () => writeFileSync(process.env.ACCOUNT_FILE, JSON.stringify(account)));
failIf(!COMMANDS[command], `Unknown command: ${command}`);
COMMANDS[command]();
