import { parseArgs } from "node:util";
import { type Client, createClient } from "./client.ts";
import { connectionOf } from "./connection.ts";
import { type ExitCode, Failure } from "./exit.ts";

/** A flag with a `value` takes one, and help shows that word. A `list` is repeated, or separated by commas. */
export interface Flag {
  help: string;
  value?: string;
  list?: true;
}

export type Flags = Record<string, Flag>;

export type Values<Declared extends Flags> = {
  [Name in keyof Declared]?: Declared[Name] extends { list: true }
    ? string[]
    : Declared[Name] extends { value: string }
      ? string
      : boolean;
};

export const COMMON_FLAGS = {
  json: { help: "Print JSON, for scripts." },
  url: { value: "url", help: "Where Dropwatch runs. Default: $WORKER_URL." },
  token: { value: "token", help: "The admin token or an API token. Default: $ADMIN_TOKEN." },
} as const satisfies Flags;

export interface Invocation<Declared extends Flags> {
  args: string[];
  flags: Values<Declared> & Values<typeof COMMON_FLAGS>;
  client: Client;
}

interface Description<Declared extends Flags> {
  summary: string;
  /** As help shows them. `<name>` is needed, `[name]` is optional, and `...` allows more. */
  args?: string;
  details?: string;
  flags?: Declared;
  examples: string[];
}

export interface Command extends Description<Flags> {
  run(argv: string[]): Promise<ExitCode>;
}

export function defineCommand<const Declared extends Flags = Record<never, Flag>>(
  description: Description<Declared>,
  run: (invocation: Invocation<Declared>) => Promise<ExitCode>,
): Command {
  return {
    ...description,
    run(argv) {
      const { args, values } = parse(argv, { ...description.flags, ...COMMON_FLAGS });
      checkArgs(args, description.args?.split(" ") ?? []);
      const flags = values as Invocation<Declared>["flags"];
      return run({ args, flags, client: createClient(connectionOf(flags, process.env)) });
    },
  };
}

function parse(argv: string[], declared: Flags): { args: string[]; values: Record<string, unknown> } {
  const options = Object.fromEntries(
    Object.entries(declared).map(
      ([name, { value }]) => [name, { type: value ? "string" : "boolean", multiple: true }] as const,
    ),
  );
  try {
    const { positionals, values } = parseArgs({ args: argv, options, allowPositionals: true });
    const read = Object.entries(values).map(([name, given = []]) => {
      if (declared[name]?.list) return [name, given.join().split(",")];
      // Keeping only the last would act on something else than was asked for.
      if (given.length > 1) throw new Error(`--${name} can be given only once.`);
      return [name, given[0]];
    });
    return { args: positionals, values: Object.fromEntries(read) };
  } catch (error) {
    throw new Failure("usage", (error as Error).message.replace(/ To specify a positional.*/s, ""));
  }
}

function checkArgs(args: string[], expected: string[]): void {
  const missing = expected[args.length];
  if (missing?.startsWith("<")) throw new Failure("usage", `${missing.replace("...", "")} is missing.`);
  if (args.length > expected.length && !expected.at(-1)?.endsWith("...")) {
    throw new Failure("usage", `There are too many arguments: it takes ${expected.join(" ") || "none"}.`);
  }
}

export function wholeNumber(flag: string, text: string | undefined, least: number = 1): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d{1,9}$/.test(text) && Number(text) >= least) return Number(text);
  throw new Failure("usage", `--${flag} takes a whole number from ${least}, not "${text}".`);
}
