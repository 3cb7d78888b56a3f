import type { Checked } from "../../api/lookups.ts";
import type { LookupJson } from "../../api/schemas/registration.ts";
import { segment } from "../client.ts";
import { defineCommand } from "../command.ts";
import { exitFor } from "../exit.ts";
import { type Cell, fields } from "../table.ts";
import { print, printJson } from "../terminal.ts";
import { bothForms } from "../text.ts";
import { registrationFields, statusOf } from "../views.ts";

function answerFields(lookup: LookupJson): [string, Cell][] {
  return [
    ["Status", lookup.status],
    ["Note", lookup.message],
    ...registrationFields(lookup),
    ["Source", `${lookup.server} (${lookup.source})`],
  ];
}

export const lookup = defineCommand(
  {
    summary: "Ask the registry about any name.",
    args: "<name>",
    flags: { fresh: { help: "Skip the one-minute cache." }, raw: { help: "Add the server's own reply." } },
    examples: ["dropwatch lookup example.com", "dropwatch lookup café.de --raw"],
  },
  async ({ args: [name = ""], flags: { fresh, raw, json }, client }) => {
    const found = await client.get<LookupJson>(`/lookup/${segment(name)}`, { fresh, raw });
    // Behind a bar, so that no line of the server's can pass for ours.
    const reply =
      found.raw
        ?.trimEnd()
        .split(/\r?\n/)
        .map((line) => `│ ${line}`) ?? [];
    if (json) printJson(found);
    else print([...fields([["Name", bothForms(found)], ...answerFields(found)]), ...reply]);
    return exitFor(found.reason ? 1 : 0);
  },
);

export const check = defineCommand(
  {
    summary: "Check a watched name now.",
    args: "<name>",
    details: "A change that this sees is recorded, and alerted, once the next run has seen it too.",
    examples: ["dropwatch check example.com"],
  },
  async ({ args: [name = ""], flags, client }) => {
    const checked = await client.post<Checked>(`/check/${segment(name)}`);
    if (flags.json) printJson(checked);
    else {
      print(
        fields([
          ["Name", bothForms(checked)],
          ...(checked.lookup ? answerFields(checked.lookup) : []),
          ["On record", statusOf(checked)],
          ["Note", checked.note],
        ]),
      );
    }
    return exitFor(checked.lookup?.reason ? 1 : 0);
  },
);
