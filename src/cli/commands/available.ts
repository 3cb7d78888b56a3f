import type { WordNames } from "../../api/discovery.ts";
import { defineCommand, wholeNumber } from "../command.ts";
import { csvLine } from "../csv.ts";
import { exitFor, Failure } from "../exit.ts";
import { readInput } from "../input.ts";
import { type Answer, search, WAIT_FLAG } from "../search.ts";
import { note, print, printJson } from "../terminal.ts";
import { counted, number } from "../text.ts";
import { noteRejections } from "../views.ts";

/** `unverified` is the best that DNS can say: a name on hold or in redemption is out of DNS too. */
type Verdict = "free" | "unverified" | "taken" | "unknown";

function verdictOf({ status, reason }: Answer, dnsOnly: boolean): Verdict {
  if (status === "available") return "free";
  if (status !== "indeterminate") return "taken";
  return dnsOnly && reason === "notDelegated" ? "unverified" : "unknown";
}

const CSV_COLUMNS = ["fqdn", "unicode", "status", "verified", "source", "expiresAt", "registrar", "message"] as const;

function csvOf(answer: Answer, verdict: Verdict): string[] {
  const row = { ...answer, status: verdict === "unverified" ? verdict : answer.status };
  return [csvLine(CSV_COLUMNS.map((column) => row[column]))];
}

/** The label is a comment, so that the list can be piped into a second search that asks the registries. */
function linesOf({ fqdn }: Answer, verdict: Verdict): string[] {
  if (verdict === "unverified") return [`${fqdn}  # unverified: not in DNS`];
  return verdict === "free" ? [fqdn] : [];
}

function readWords(args: string[], file: string | undefined): Promise<Buffer> | Buffer {
  if (args.length > 0 && file !== undefined) throw new Failure("usage", "Give words or --file, not both.");
  // With a heading of our own, a first word such as "name" is not taken for one.
  if (args.length > 0 && args.join() !== "-")
    return Buffer.from(["word", ...args.flatMap((arg) => arg.split(","))].join("\n"));
  if (file === undefined && args.length === 0 && process.stdin.isTTY) {
    throw new Failure("usage", "Give names or words as arguments, with --file, or on standard input.");
  }
  return readInput(file ?? "-");
}

export const available = defineCommand(
  {
    summary: "Find which names are free.",
    args: "[name|word]...",
    details:
      "Without arguments it reads standard input. Free names go to standard output as they are found.\n" +
      "Free means not registered: the name may still be premium, or blocked.",
    flags: {
      file: { value: "path", help: "A word or name on each line, or a table." },
      tld: { value: "tld", list: true, help: "The TLDs to try each word under." },
      prefix: { value: "text", list: true, help: "Put before each word. An empty one keeps the word alone: ,get" },
      suffix: { value: "text", list: true, help: "Put after each word. Write --suffix=-app for a hyphen." },
      top: { value: "n", help: "Only the best words by rank, or else the first." },
      "rank-column": { value: "heading|number", help: "The table's column of ranks. Default: rank." },
      "dns-only": { help: "Ask no registry. Faster, but every result is unverified." },
      csv: { help: "Print a row for every name, taken ones too." },
      ...WAIT_FLAG,
    },
    examples: [
      "dropwatch available example.com example.io",
      "dropwatch available harbour quay --prefix ,get --tld com,io",
      "dropwatch available --file words.csv --top 500 --tld com --csv > results.csv",
    ],
  },
  async ({ args, flags, client }) => {
    if (flags.csv && flags.json) throw new Failure("usage", "Give --csv or --json, not both.");
    const options = { dnsOnly: !!flags["dns-only"], maxWaitSeconds: wholeNumber("max-wait", flags["max-wait"], 0) };
    const [top, rankColumn] = [wholeNumber("top", flags.top), flags["rank-column"]];
    const query = { tlds: flags.tld, prefixes: flags.prefix, suffixes: flags.suffix, top, rankColumn };
    const { names, rejected } = await client.upload<WordNames>(
      "/search/names",
      query,
      await readWords(args, flags.file),
    );
    noteRejections(args.length ? rejected.map(({ input, reason }) => ({ input, reason })) : rejected);

    const items: Answer[] = [];
    const tally: Record<Verdict, number> = { free: 0, unverified: 0, taken: 0, unknown: 0 };
    if (flags.csv) print(CSV_COLUMNS.join());
    const unchecked = await search(client, names, options, (answers) => {
      for (const answer of answers) {
        const verdict = verdictOf(answer, options.dnsOnly);
        tally[verdict]++;
        if (verdict === "unknown") note(`${answer.fqdn}: Unknown. ${answer.message}`);
        if (flags.json) items.push(answer);
        else print((flags.csv ? csvOf : linesOf)(answer, verdict));
      }
    });
    noteRejections(unchecked);
    if (flags.json) printJson({ items, rejected: [...rejected, ...unchecked] });

    const unknown = tally.unknown + unchecked.length;
    const found = options.dnsOnly
      ? `${number(tally.unverified)} not in DNS (unverified)`
      : `${number(tally.free)} free`;
    note(`${counted(names.length, "name")}: ${found}, ${number(tally.taken)} taken, ${number(unknown)} unknown.`);
    return exitFor(unknown + rejected.length);
  },
);
