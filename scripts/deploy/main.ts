import { readFlags, runCommand } from "../command.ts";
import { addMissingSecrets } from "./secrets.ts";
import { askWrangler, showWrangler } from "./wrangler.ts";

const USAGE = `Usage: npm run deploy

Deploys Dropwatch to your Cloudflare account, applies migrations and generates the secrets that are missing.
It takes no options. To build without deploying, run "npx wrangler deploy --dry-run".`;

// By binding, since the Deploy button lets people rename the database.
const DATABASE = ["DB", "--remote"];

await runCommand(async () => {
  if (!readFlags(process.argv.slice(2), {}, USAGE)) return 0;

  // New code should find its tables ready, but on an empty account it is the upload that creates the database.
  const hasDatabase = askWrangler(["d1", "migrations", "list", ...DATABASE]).ok;
  if (hasDatabase) migrate("The Worker was not updated.");
  upload();
  if (!hasDatabase) migrate("The Worker is uploaded, but cannot work yet.");

  // Last, so that no later failure can bury the token.
  addMissingSecrets();
  console.log("Dropwatch is deployed, at the address that Wrangler printed above.");
  return 0;
});

function migrate(otherwise: string): void {
  if (showWrangler(["d1", "migrations", "apply", ...DATABASE])) return;
  throw new Error(`A migration failed. ${otherwise} Fix the cause above and run "npm run deploy" again.`);
}

function upload(): void {
  // Wrangler may have to ask for a sign-in, an account or a workers.dev name.
  if (showWrangler(["deploy"], { mayAsk: true })) return;
  throw new Error(`The upload failed. Fix the cause above and run "npm run deploy" again.`);
}
