import type { Event } from "../../lifecycle/events.ts";
import { defineCommand, wholeNumber } from "../command.ts";
import { EXIT } from "../exit.ts";
import { table } from "../table.ts";
import { note, print, printJson } from "../terminal.ts";
import { minute } from "../text.ts";

const USUAL_LIMIT = 50;

export const events = defineCommand(
  {
    summary: "List what has happened, newest first.",
    args: "[name]",
    flags: {
      event: { value: "event", list: true, help: "Such as available, pendingDelete, expiring, down." },
      tag: { value: "tag", help: "Only names that had this tag." },
      since: { value: "time", help: "From this date, or time in ISO 8601." },
      until: { value: "time", help: "Up to, and not including, this date or time." },
      limit: { value: "n", help: `At most this many. Default: ${USUAL_LIMIT}.` },
    },
    examples: ["dropwatch events example.com", "dropwatch events --event available,reregistered --since 2027-01-01"],
  },
  async ({ args: [fqdn], flags, client }) => {
    const { event, tag, since, until } = flags;
    const limit = wholeNumber("limit", flags.limit) ?? USUAL_LIMIT;
    const found = await client.list<Event>("/events", { fqdn, event, tag, since, until }, limit + 1);
    const shown = found.slice(0, limit);
    if (flags.json) printJson(shown);
    else if (shown.length === 0) note("No events.");
    else {
      print(
        table(shown, {
          when: ({ detectedAt }) => minute(detectedAt),
          event: ({ event }) => event,
          summary: ({ summary }) => summary,
        }),
      );
    }
    if (found.length > limit) note("There are older events. Raise --limit to see them.");
    return EXIT.done;
  },
);
