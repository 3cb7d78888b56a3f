import type { Added } from "../../api/additions.ts";
import { defineCommand, wholeNumber } from "../command.ts";
import { type ExitCode, exitFor } from "../exit.ts";
import { readInput } from "../input.ts";
import { SETTING_FLAGS, settingsOf } from "../settings.ts";
import { printJson } from "../terminal.ts";
import { noteAdded, printAccepted } from "../views.ts";

const purpose = { value: "watch|own", help: "Someone else's name whose drop you want (default), or one to keep." };

function report(added: Added, asJson: boolean | undefined): ExitCode {
  if (asJson) printJson(added);
  else {
    printAccepted(added);
    noteAdded(added);
  }
  return exitFor(added.rejected.length);
}

export const add = defineCommand(
  {
    summary: "Watch names.",
    args: "<name>...",
    details: "A name may be a URL, defanged, or in Unicode. One that is watched already is left as it is.",
    flags: {
      purpose,
      label: { value: "text", help: "A note that alerts repeat." },
      "notify-on": { value: "event", list: true, help: "The events to alert on. Default: those for the purpose." },
      "health-cadence": { value: "minutes", help: "How often DNS, mail and the certificate are checked." },
      ...SETTING_FLAGS,
    },
    examples: [
      "dropwatch add 'examp1e[.]com' --tag harbour --label 'Phishing, taken down in May'",
      "dropwatch add example.com example.org --purpose own",
    ],
  },
  async ({ args, flags, client }) => {
    const settings = {
      ...settingsOf(flags),
      purpose: flags.purpose,
      label: flags.label,
      notifyOn: flags["notify-on"],
      healthCadenceMinutes: wholeNumber("health-cadence", flags["health-cadence"]),
    };
    const domains = args.map((fqdn) => ({ fqdn, ...settings }));
    return report(await client.post("/domains/bulk", { domains, dryRun: flags["dry-run"] }), flags.json);
  },
);

export const importFile = defineCommand(
  {
    summary: "Watch the names in a list, a CSV file or JSON.",
    args: "<file>",
    details:
      'The file "-" is standard input. A row\'s own settings come before the flags, and tags are added to its own.',
    flags: {
      column: { value: "heading|number", help: "The column of names, where two could be meant." },
      encoding: { value: "label", help: "Such as windows-1250, for a file that is not UTF-8, UTF-16 or Windows-1252." },
      purpose,
      ...SETTING_FLAGS,
    },
    examples: [
      "dropwatch import portfolio.csv --purpose own --dry-run",
      "dropwatch import - --tag harbour < names.txt",
    ],
  },
  async ({ args: [path = ""], flags, client }) => {
    const { column, encoding, purpose } = flags;
    const query = { ...settingsOf(flags), column, encoding, purpose, dryRun: flags["dry-run"] };
    return report(await client.upload("/domains/import", query, await readInput(path)), flags.json);
  },
);
