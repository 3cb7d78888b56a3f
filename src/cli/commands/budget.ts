import type { BudgetPreview } from "../../api/budget.ts";
import { defineCommand } from "../command.ts";
import { EXIT, Failure } from "../exit.ts";
import { fields } from "../table.ts";
import { print, printJson } from "../terminal.ts";
import { number } from "../text.ts";
import { loadOf } from "../views.ts";

const share = (used: number, limit: number | null) => number(used) + (limit === null ? "" : ` of ${number(limit)}`);

function describe(budget: BudgetPreview): string[] {
  const { today, simulated } = budget;
  return fields([
    ["Plan", budget.plan],
    ["Names", number(budget.names)],
    ["Needed", loadOf(budget)],
    ["Fixed cadences", `${budget.fixedPerMinute} a minute`],
    ["Quiet names", `every ${number(budget.quietCadenceMinutes)} min`],
    [
      "Room for",
      budget.roomFor.map(({ names, cadenceMinutes }) => `${number(names)} at ${cadenceMinutes} min`).join(", or "),
    ],
    ["Look-ups today", number(today.lookups)],
    ["Rows written", share(today.rowsWritten, today.rowsWrittenLimit)],
    ["Rows read", share(today.rowsRead, today.rowsReadLimit)],
    ["Shortage", budget.shortage],
    ["Would need", simulated && loadOf(simulated.budget)],
    ["Would be short", simulated?.budget.shortage],
  ]);
}

export const budget = defineCommand(
  {
    summary: "Show how much of the plan the watchlist uses.",
    flags: {
      simulate: {
        value: "group",
        list: true,
        help: "Preview more names, as count[:purpose][@cadence][/healthCadence]. Fails if they do not fit.",
      },
    },
    examples: ["dropwatch budget", "dropwatch budget --simulate 100@5,20:own"],
  },
  async ({ flags: { simulate, json }, client }) => {
    const preview = await client.get<BudgetPreview>("/budget", { simulate });
    if (json) printJson(preview);
    else print(describe(preview));
    if (preview.simulated?.refusal) throw new Failure("failed", preview.simulated.refusal);
    return EXIT.done;
  },
);
