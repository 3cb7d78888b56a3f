// Commands that act on some names, on a tag, or on everything.

import type { Overview } from "../../api/overview.ts";
import type { DomainJson } from "../../api/schemas/domain.ts";
import type { Changed } from "../../api/selections.ts";
import type { Client } from "../client.ts";
import { type Command, defineCommand, type Invocation } from "../command.ts";
import { EXIT, type ExitCode, exitFor, Failure } from "../exit.ts";
import { note, print, printJson } from "../terminal.ts";
import { counted } from "../text.ts";

const FLAGS = {
  tag: { value: "tag", help: "Every name with this tag." },
  all: { help: "The whole watchlist." },
} as const;

const NAMES_A_REQUEST = 5000;

type Selection = { names: string[] } | { tag: string };
type Total = Omit<Changed, "nextCursor">;

function selectionOf({ args, flags: { tag, all } }: Invocation<typeof FLAGS>): Selection | "all" {
  if ([args.length > 0, tag !== undefined, all].filter(Boolean).length !== 1) {
    throw new Failure("usage", "Give names, --tag or --all, and only one of them.");
  }
  return all ? "all" : tag === undefined ? { names: args } : { tag };
}

async function apply(client: Client, path: string, selection: Selection, body: object = {}): Promise<Total> {
  const total: Total = { matched: 0, changed: 0, notFound: [] };
  async function send(part: Selection & { cursor?: string }): Promise<void> {
    const { matched, changed, notFound, nextCursor } = await client.post<Changed>(path, { ...part, ...body });
    total.matched += matched;
    total.changed += changed;
    total.notFound.push(...notFound);
    if (nextCursor) await send({ ...part, cursor: nextCursor });
  }
  if ("tag" in selection) {
    await send(selection);
    if (total.matched === 0) throw new Failure("failed", `No name has the tag "${selection.tag}".`);
    return total;
  }
  for (let from = 0; from < selection.names.length; from += NAMES_A_REQUEST) {
    await send({ names: selection.names.slice(from, from + NAMES_A_REQUEST) });
  }
  return total;
}

function report(total: Total, verb: string, asJson: boolean | undefined): ExitCode {
  const { matched, changed, notFound } = total;
  note(notFound.map((fqdn) => `${fqdn} is not on the watchlist.`));
  if (asJson) printJson(total);
  else
    print(`${verb} ${counted(changed, "name")}${matched > changed ? `; ${matched - changed} needed no change` : ""}.`);
  return exitFor(notFound.length);
}

function pausing(action: "pause" | "resume", summary: string): Command {
  const paused = action === "pause";
  return defineCommand(
    {
      summary,
      args: "[name]...",
      details: "--all is one switch for the whole watchlist. Each name keeps its own pause under it.",
      flags: FLAGS,
      examples: [`dropwatch ${action} example.com`, `dropwatch ${action} --tag harbour`, `dropwatch ${action} --all`],
    },
    async (invocation) => {
      const [{ client, flags }, selection] = [invocation, selectionOf(invocation)];
      if (selection === "all") {
        const state = await client.post(`/domains/${action}-all`);
        if (flags.json) printJson(state);
        else print(paused ? "All checks are paused." : "Checks go on, except for names that were paused themselves.");
        return EXIT.done;
      }
      const total = await apply(client, "/domains/bulk-edit", selection, { set: { paused } });
      if (!paused && (await client.get<Overview>("/overview")).pausedAll) {
        note('Warning: All checks are still paused. Run "dropwatch resume --all".');
      }
      return report(total, paused ? "Paused" : "Resumed", flags.json);
    },
  );
}

export const pause = pausing("pause", "Stop checking names for now.");
export const resume = pausing("resume", "Check paused names again.");

export const remove = defineCommand(
  {
    summary: "Stop watching names. Their events stay.",
    args: "[name]...",
    flags: { ...FLAGS, yes: { help: "Needed with --tag and --all." } },
    examples: ["dropwatch remove example.com example.org", "dropwatch remove --tag harbour --yes"],
  },
  async (invocation) => {
    const [{ client, flags }, selection] = [invocation, selectionOf(invocation)];
    const listed = async () => (await client.list<DomainJson>("/domains", { tag: flags.tag })).map(({ fqdn }) => fqdn);
    if (invocation.args.length === 0 && !flags.yes) {
      throw new Failure("usage", `That would remove ${counted((await listed()).length, "name")}. Add --yes to do it.`);
    }
    const total = await apply(
      client,
      "/domains/bulk-delete",
      selection === "all" ? { names: await listed() } : selection,
    );
    return report(total, "Removed", flags.json);
  },
);
