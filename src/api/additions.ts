// Adding many names at once: from a JSON list, or as lookalikes. An import goes through the same steps.

import { createRoute, z } from "@hono/zod-openapi";
import type { Context } from "hono";
import { DEFAULT_SETTINGS } from "../lifecycle/domain.ts";
import type { NotifyName } from "../lifecycle/events.ts";
import { PURPOSES } from "../lifecycle/status.ts";
import { normaliseName } from "../names/normalise.ts";
import { type Channel, readChannels } from "../store/channels.ts";
import { type Addition, addDomains } from "../watchlist/add.ts";
import { quotaRefusal } from "../watchlist/edit.ts";
import { checkChannels, defaultChannelsOf, unknownChannelIn } from "./changes.ts";
import { ApiError, fromZod } from "./errors.ts";
import { auditTarget, skipAudit } from "./guard/audit.ts";
import { changingWatchlist } from "./middleware.ts";
import { type ApiEnv, createRouter, jsonBody, jsonReply } from "./route.ts";
import { BudgetSchema, presentBudget } from "./schemas/budget.ts";
import { MAX_TAGS, NewDomain, Settable, TypedName } from "./schemas/settable.ts";

export const additions = createRouter();

const MAX_BULK_NAMES = 1000;
const ECHOED_LENGTH = 300;
const AUDITED_NAMES = 10;

/** A free lookalike is not news. Somebody taking it is. */
const LOOKALIKE_EVENTS: NotifyName[] = ["registered", "reregistered", "activated"];

const AddedSchema = z
  .object({
    accepted: z.array(
      z.object({
        fqdn: z.string(),
        purpose: z.enum(PURPOSES),
        label: z.string().nullable(),
        tags: z.array(z.string()),
        cadenceMinutes: z.int().nullable(),
      }),
    ),
    rejected: z.array(z.object({ input: z.string(), reason: z.string(), line: z.int().nullable() })),
    duplicates: z
      .array(z.string())
      .describe("Names that are watched already, or were given twice. They are left as they are."),
    notes: z.array(z.string()).describe("What was assumed or left out."),
    budgetBefore: BudgetSchema,
    budgetAfter: BudgetSchema,
    dryRun: z.boolean(),
  })
  .openapi("Added");
export type Added = z.infer<typeof AddedSchema>;

interface Entry {
  line?: number;
  fields: unknown;
  problem?: string;
}

type Defaults = z.output<typeof Settable>;

/** Gives the reason if the entry cannot be added. */
function readEntry({ fields, problem }: Entry, defaults: Defaults, channels: Channel[]): Addition | string {
  if (problem) return problem;
  const parsed = NewDomain.safeParse(fields);
  if (!parsed.success) return fromZod(parsed.error).message;
  const { fqdn, ...own } = parsed.data;
  const name = normaliseName(fqdn);
  if (!name.ok) return name.reason;
  const settings = { ...defaults, ...own, tags: [...new Set([...(own.tags ?? []), ...(defaults.tags ?? [])])] };
  if (settings.tags.length > MAX_TAGS) return `A domain can have at most ${MAX_TAGS} tags.`;
  return (
    unknownChannelIn(own.channels, channels) ?? {
      fqdn: name.fqdn,
      registrable: name.registrable,
      provider: name.provider,
      settings,
    }
  );
}

function inputOf({ fields }: Entry): string {
  const { fqdn } = Object(fields);
  return (typeof fqdn === "string" ? fqdn : JSON.stringify(fields ?? null)).slice(0, ECHOED_LENGTH);
}

function presentAccepted({ fqdn, settings }: Addition): Added["accepted"][number] {
  const { purpose, label, tags, cadenceMinutes } = { ...DEFAULT_SETTINGS, ...settings };
  return { fqdn, purpose, label, tags, cadenceMinutes };
}

/** `settings` are for entries that have none of their own. */
export async function addEntries(
  c: Context<ApiEnv>,
  entries: Entry[],
  { settings: given = {}, channels, dryRun }: { settings?: Defaults; channels: Channel[]; dryRun: boolean },
): Promise<Added> {
  checkChannels(given.channels, channels);
  const defaults = { ...given, channels: given.channels ?? defaultChannelsOf(channels) };
  const rejected: Added["rejected"] = [];
  const reject = (entry: Entry, reason: string) =>
    void rejected.push({ input: inputOf(entry), reason, line: entry.line ?? null });
  const items = entries.flatMap((entry) => {
    const addition = readEntry(entry, defaults, channels);
    return (typeof addition === "string" ? reject(entry, addition) : { ...addition, entry }) ?? [];
  });

  const { runner } = c.var;
  const { accepted, duplicates, refused, fitToday, usage, before, after } = await addDomains(items, runner, dryRun);
  if (fitToday < accepted.length) throw new ApiError(400, "quota_exceeded", quotaRefusal(accepted.length, fitToday));
  for (const { item, reason } of refused) reject(item.entry, reason);
  const named = accepted.slice(0, AUDITED_NAMES).map(({ fqdn }) => fqdn);
  if (dryRun) skipAudit(c);
  else auditTarget(c, `${accepted.length} added: ${named.join(", ")}`);
  return {
    accepted: accepted.map(presentAccepted),
    rejected: rejected.sort((a, b) => (a.line ?? 0) - (b.line ?? 0)),
    duplicates: duplicates.map(({ fqdn }) => fqdn),
    notes: [],
    budgetBefore: presentBudget(before, usage, runner.limits),
    budgetAfter: presentBudget(after, usage, runner.limits),
    dryRun,
  };
}

export const ADDING_ROUTE = {
  method: "post" as const,
  tags: ["Lists"],
  middleware: changingWatchlist,
  responses: { 200: jsonReply("What was added, or would be. A bad entry does not keep the others out.", AddedSchema) },
};

const tooMany = `A request can hold at most ${MAX_BULK_NAMES} names. Send the rest in another, or import a file.`;

additions.openapi(
  createRoute({
    ...ADDING_ROUTE,
    path: "/domains/bulk",
    summary: "Add many domains",
    request: {
      body: jsonBody(
        z.strictObject({
          domains: z
            .array(z.unknown().describe("A name, or an object as for POST /domains."))
            .max(MAX_BULK_NAMES, tooMany),
          dryRun: z.boolean().default(false),
        }),
      ),
    },
  }),
  async (c) => {
    const { domains, dryRun } = c.req.valid("json");
    const entries = domains.map((given) => ({ fields: typeof given === "string" ? { fqdn: given } : given }));
    return c.json(await addEntries(c, entries, { channels: await readChannels(c.var.db), dryRun }));
  },
);

additions.openapi(
  createRoute({
    ...ADDING_ROUTE,
    path: "/lookalikes/watch",
    summary: "Watch lookalikes",
    description: "Adds the names, set to alert when somebody registers or activates them.",
    request: {
      body: jsonBody(
        Settable.extend({ names: z.array(TypedName).max(2 * MAX_BULK_NAMES), dryRun: z.boolean().default(false) }),
      ),
    },
  }),
  async (c) => {
    const { names, dryRun, ...given } = c.req.valid("json");
    const entries = names.map((fqdn) => ({ fields: { fqdn } }));
    const settings = { notifyOn: LOOKALIKE_EVENTS, ...given };
    return c.json(await addEntries(c, entries, { settings, channels: await readChannels(c.var.db), dryRun }));
  },
);
