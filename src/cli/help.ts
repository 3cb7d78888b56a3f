import { COMMON_FLAGS, type Command, type Flags } from "./command.ts";
import { EXIT } from "./exit.ts";
import { fields } from "./table.ts";

const MEANINGS: Record<keyof typeof EXIT, string> = {
  done: "Done.",
  failed: "Refused or failed. The message says why.",
  usage: "The command was typed wrongly, or the address or token is missing.",
  partial: "At least one name was rejected, not found or not answered. The others were done.",
  unreachable: "The Worker could not be reached, redirected, or is not a Dropwatch.",
  denied: "The token was refused, or its role is too low.",
  closedPipe: "The reader closed the pipe.",
};

/** They run the Worker rather than call it, and have help of their own. */
const LOCAL_COMMANDS: [string, string][] = [
  ["serve", "Run Dropwatch on this machine."],
  ["demo", "Run it against a simulated internet, with no account or network."],
];

const EXAMPLES = [
  "export WORKER_URL=https://dropwatch.example.org ADMIN_TOKEN=...",
  "dropwatch add example.com --tag harbour",
  "dropwatch import portfolio.csv --dry-run",
  "dropwatch available --file words.txt --tld com,io",
];

function section(title: string, lines: string[]): string[] {
  return lines.length ? ["", `${title}:`, ...lines.map((line) => `  ${line}`)] : [];
}

function flagLines(flags: Flags): string[] {
  return fields(
    Object.entries(flags).map(([name, { value, list, help }]) => [
      value ? `--${name} <${value}${list ? ",..." : ""}>` : `--${name}`,
      help,
    ]),
  );
}

export function generalHelp(commands: Map<string, Command>): string[] {
  const summaries = [...commands].map(([name, { summary }]): [string, string] => [name, summary]);
  const codes = Object.entries(MEANINGS).map(([kind, text]): [string, string] => [
    String(EXIT[kind as keyof typeof EXIT]),
    text,
  ]);
  return [
    "Usage: dropwatch <command> [arguments] [flags]",
    ...section("Commands", fields([...summaries, ...LOCAL_COMMANDS])),
    ...section("Flags", flagLines({ ...COMMON_FLAGS, help: { help: "Show a command's own flags and examples." } })),
    ...section("Examples", EXAMPLES),
    ...section("Exit codes", fields(codes)),
  ];
}

export function commandHelp(name: string, { args, summary, details, flags, examples }: Command): string[] {
  return [
    `Usage: dropwatch ${name}${args ? ` ${args}` : ""} [flags]`,
    "",
    summary,
    ...(details?.split("\n") ?? []),
    ...section("Flags", flagLines({ ...flags, ...COMMON_FLAGS })),
    ...section("Examples", examples),
  ];
}
