import { defineCommand } from "../command.ts";
import { EXIT } from "../exit.ts";
import { print } from "../terminal.ts";

export const exportFile = defineCommand(
  {
    summary: "Write the watchlist as CSV, or with --json as JSON.",
    details: 'Either has every setting, and "dropwatch import" reads it back.',
    flags: { tag: { value: "tag", help: "Only names with this tag." } },
    examples: ["dropwatch export > watchlist.csv", "dropwatch export --tag harbour --json > harbour.json"],
  },
  async ({ flags: { json, tag }, client }) => {
    const file = await client.download("/domains/export", { format: json ? "json" : "csv", tag });
    // A file gets every byte. Only a terminal has to be protected.
    if (process.stdout.isTTY) print(file.toString().trim().split(/\r?\n/));
    else process.stdout.write(file);
    return EXIT.done;
  },
);
