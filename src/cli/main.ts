import type { Command } from "./command.ts";
import { add, importFile } from "./commands/add.ts";
import { available } from "./commands/available.ts";
import { budget } from "./commands/budget.ts";
import { addChannel, listChannels, removeChannel, testChannel } from "./commands/channels.ts";
import { list, show } from "./commands/domains.ts";
import { events } from "./commands/events.ts";
import { exportFile } from "./commands/export.ts";
import { lookalikes } from "./commands/lookalikes.ts";
import { check, lookup } from "./commands/lookup.ts";
import { pause, remove, resume } from "./commands/selections.ts";
import { EXIT, Failure } from "./exit.ts";
import { commandHelp, generalHelp } from "./help.ts";
import { note, print, stopWhenOutputFails } from "./terminal.ts";

const COMMANDS = new Map<string, Command>(
  Object.entries({
    add,
    list,
    show,
    remove,
    pause,
    resume,
    check,
    import: importFile,
    export: exportFile,
    events,
    "channels list": listChannels,
    "channels add": addChannel,
    "channels test": testChannel,
    "channels remove": removeChannel,
    budget,
    lookup,
    lookalikes,
    available,
  }),
);

const isHelp = (word: string) => word === "--help" || word === "-h";

/** Runs a command against a Worker's API, and gives the exit code. */
export async function main(argv: string[]): Promise<number> {
  stopWhenOutputFails();
  const { name, rest } = split(argv[0] === "help" ? [...argv.slice(1), "--help"] : argv);
  const command = COMMANDS.get(name);
  try {
    if (command && !rest.some(isHelp)) return await command.run(rest);
    if (command) print(commandHelp(name, command));
    else if (argv.length === 0 || isHelp(name)) print(generalHelp(COMMANDS));
    else if (name.startsWith("-")) throw new Failure("usage", "The command comes first, and then its flags.");
    else throw new Failure("usage", `There is no command "${name}".`);
    return EXIT.done;
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    note(error.message);
    if (error.exitCode === EXIT.usage) note(`See "dropwatch ${command ? `${name} ` : ""}--help".`);
    return error.exitCode;
  }
}

/** `channels` takes a second word, which is `list` when it is left out. */
function split([first = "", ...rest]: string[]): { name: string; rest: string[] } {
  if (first !== "channels") return { name: first, rest };
  const [second = "-"] = rest;
  return second.startsWith("-") ? { name: "channels list", rest } : { name: `channels ${second}`, rest: rest.slice(1) };
}
