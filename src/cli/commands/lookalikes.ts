import type { Added } from "../../api/additions.ts";
import type { Lookalikes } from "../../api/discovery.ts";
import { type Client, segment } from "../client.ts";
import { defineCommand, wholeNumber } from "../command.ts";
import { exitFor, Failure } from "../exit.ts";
import { type Answer, search, WAIT_FLAG } from "../search.ts";
import { SETTING_FLAGS, settingsOf } from "../settings.ts";
import { table } from "../table.ts";
import { note, print, printJson } from "../terminal.ts";
import { bothForms, counted, number } from "../text.ts";
import { noteAdded, noteRejections } from "../views.ts";

type Lookalike = Lookalikes["items"][number] & { lookup?: Answer };

const TAKEN: Answer["status"][] = ["registered", "redemptionPeriod", "pendingDelete"];

const isTaken = ({ lookup }: Lookalike) => !!lookup && TAKEN.includes(lookup.status);
const hasMail = ({ lookup }: Lookalike) => !!lookup?.mailServers?.length;

/** A filter must not hide a name just because nothing could be learnt about it. */
function doubtsAbout({ fqdn, status, reason, message, mailServers }: Answer): { input: string; reason: string }[] {
  if (reason) return [{ input: fqdn, reason: `Unknown. ${message}` }];
  const isMailUnknown = status === "registered" && mailServers === null;
  return isMailUnknown ? [{ input: fqdn, reason: "Registered, but its DNS did not say whether it has mail." }] : [];
}

async function lookUp(client: Client, generated: Lookalike[], maxWaitSeconds: number | undefined) {
  const answers = new Map<string, Answer>();
  const names = generated.map(({ fqdn }) => fqdn);
  const unchecked = await search(client, names, { mail: true, maxWaitSeconds }, (found) => {
    for (const answer of found) answers.set(answer.fqdn, answer);
  });
  return {
    all: generated.map((lookalike): Lookalike => ({ ...lookalike, lookup: answers.get(lookalike.fqdn) })),
    doubts: [...[...answers.values()].flatMap(doubtsAbout), ...unchecked],
  };
}

function tableOf(lookalikes: Lookalike[]): string[] {
  return table(lookalikes, {
    name: bothForms,
    technique: ({ technique }) => technique,
    status: ({ lookup }) => lookup?.status,
    address: ({ lookup }) => lookup?.addresses?.[0],
    mail: ({ lookup }) => lookup?.mailServers?.[0],
    watched: ({ watched }) => (watched ? "yes" : null),
  });
}

export const lookalikes = defineCommand(
  {
    summary: "List names that could pass for a brand's, likeliest first.",
    args: "<name>",
    details:
      "Nothing is looked up without --check, --registered or --with-mail. Each registry is asked about 45 names a minute.",
    flags: {
      top: { value: "n", help: "Generate only the likeliest. Default: all, up to 2,000." },
      technique: { value: "technique", list: true, help: "Such as homoglyph, omission, addedWord, otherTld." },
      check: { help: "Find which are registered and which have mail." },
      registered: { help: "Check, and list only those that are registered." },
      "with-mail": { help: "Check, and list only those that have mail servers." },
      ...WAIT_FLAG,
      watch: { help: "Watch the listed names, to hear when one is registered or activated." },
      ...SETTING_FLAGS,
    },
    examples: [
      "dropwatch lookalikes example.com --top 200 --registered",
      "dropwatch lookalikes example.com --top 50 --watch --tag harbour",
    ],
  },
  async ({ args: [name = ""], flags, client }) => {
    const stray = Object.keys(SETTING_FLAGS).find((flag) => flag in flags);
    if (stray && !flags.watch) throw new Failure("usage", `--${stray} goes with --watch.`);
    const [settings, maxWait] = [settingsOf(flags), wholeNumber("max-wait", flags["max-wait"], 0)];

    const query = { technique: flags.technique };
    const generated = await client.list<Lookalike>(
      `/lookalikes/${segment(name)}`,
      query,
      wholeNumber("top", flags.top),
    );
    const isChecked = flags.check || flags.registered || flags["with-mail"];
    const { all, doubts } = isChecked ? await lookUp(client, generated, maxWait) : { all: generated, doubts: [] };
    const listed = all.filter(flags["with-mail"] ? hasMail : flags.registered ? isTaken : () => true);

    const watch = { names: listed.map(({ fqdn }) => fqdn), ...settings, dryRun: flags["dry-run"] };
    let added: Added | null = null;
    try {
      // Before any output, so that a closed pipe cannot keep the names from being watched.
      if (flags.watch) added = await client.post<Added>("/lookalikes/watch", watch);
    } finally {
      if (flags.json) printJson({ items: listed, added });
      else print(tableOf(listed));
    }
    noteRejections(doubts);
    const found = `: ${number(all.filter(isTaken).length)} registered, ${number(all.filter(hasMail).length)} with mail`;
    note(`${counted(all.length, "lookalike")}${isChecked ? found : ""}.`);
    if (added) noteAdded(added);
    return exitFor(doubts.length + (added?.rejected.length ?? 0));
  },
);
