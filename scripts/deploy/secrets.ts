import { z } from "zod";
import { generateMissingSecrets } from "../secrets.ts";
import { askWrangler } from "./wrangler.ts";

const Listing = z.array(z.object({ name: z.string() }));

// In Workers Builds this variable names the Worker, and only `wrangler deploy` reads it by itself.
const nameInBuilds = process.env.WRANGLER_CI_OVERRIDE_NAME;
const WORKER = nameInBuilds ? ["--name", nameInBuilds] : [];

/** Gives the deployed Worker the secrets that it provably lacks. */
export function addMissingSecrets(): void {
  const missing = generateMissingSecrets(listSecrets());
  const names = Object.keys(missing).join(", ");
  if (!names) {
    console.log("\nThe secrets are unchanged.");
    return;
  }

  // Shown before the upload, which can take effect and still be reported as failed, or be interrupted.
  if (missing.ADMIN_TOKEN) {
    console.log(`\nYour admin token, shown only this once. Save it now:\n\n  ${missing.ADMIN_TOKEN}`);
  }
  const { ok, stderr } = askWrangler(["secret", "bulk", ...WORKER], JSON.stringify(missing));
  if (!ok) {
    const advice = missing.ADMIN_TOKEN ? " Keep the token above unless that prints a new one." : "";
    throw new Error(`${stderr}\nCould not save ${names}. Run "npm run deploy" again.${advice}`);
  }
  console.log(`\nGenerated ${names}.`);
}

function listSecrets(): string[] {
  const { ok, stdout, stderr } = askWrangler(["secret", "list", "--format", "json", ...WORKER]);
  const names = ok ? readListing(stdout) : null;
  if (names) return names;
  throw new Error(
    `${stderr || stdout}\nThe Worker is deployed, but its secrets could not be listed, so none was set or replaced. ` +
      `A new Worker lets no one in until it has them: run "npm run deploy" again.`,
  );
}

function readListing(output: string): string[] | null {
  try {
    // A notice, such as the one about a proxy, may come before the list.
    return Listing.parse(JSON.parse(output.slice(output.search(/^\[/m)))).map(({ name }) => name);
  } catch {
    return null;
  }
}
