// Adding many names at once: from a JSON list, from a file, or as lookalikes.

import { createRoute, z } from "@hono/zod-openapi";
import type { Context } from "hono";
import type { NotifyName } from "../lifecycle/events.ts";
import { PURPOSES } from "../lifecycle/status.ts";
import { readWatchlist } from "../names/import/read.ts";
import { normaliseName } from "../names/normalise.ts";
import { type Channel, readChannels } from "../store/channels.ts";
import { type Addition, addDomains } from "../watchlist/add.ts";
import { quotaRefusal } from "../watchlist/edit.ts";
import { checkChannels, defaultChannelsOf, unknownChannelIn } from "./changes.ts";
import { ApiError, fromZod, invalid } from "./errors.ts";
import { auditTarget } from "./guard/audit.ts";
import { inRunner } from "./middleware.ts";
import { type ApiEnv, commaList, createRouter, FILE_BODY, Flag, jsonBody, jsonReply } from "./route.ts";
import { BudgetSchema, presentBudget } from "./schemas/budget.ts";
import { Cadence, MAX_TAGS, NewDomain, Settable, Tag, TypedName } from "./schemas/settable.ts";

export const additions = createRouter();

export const MAX_BULK_NAMES = 1000;
const ECHOED_LENGTH = 300;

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

function read({ fields, problem }: Entry, defaults: Defaults, channels: Channel[]): Addition | string {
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

async function add(
  c: Context<ApiEnv>,
  entries: Entry[],
  given: Defaults,
  channels: Channel[],
  dryRun: boolean,
): Promise<Added> {
  checkChannels(given.channels, channels);
  const defaults = { ...given, channels: given.channels ?? defaultChannelsOf(channels) };
  const rejected: Added["rejected"] = [];
  const reject = (entry: Entry, reason: string) =>
    void rejected.push({ input: inputOf(entry), reason, line: entry.line ?? null });
  const items = entries.flatMap((entry) => {
    const addition = read(entry, defaults, channels);
    return (typeof addition === "string" ? reject(entry, addition) : { ...addition, entry }) ?? [];
  });

  const { runner } = c.var;
  const { accepted, duplicates, refused, fitToday, usage, before, after } = await addDomains(items, runner, dryRun);
  if (fitToday < accepted.length) throw new ApiError(400, "quota_exceeded", quotaRefusal(accepted.length, fitToday));
  for (const { item, reason } of refused) reject(item.entry, reason);
  if (dryRun) c.header("x-dry-run", "true");
  else
    auditTarget(
      c,
      `${accepted.length} added: ${accepted
        .slice(0, 10)
        .map(({ fqdn }) => fqdn)
        .join(", ")}`,
    );
  return {
    accepted: accepted.map(
      ({ fqdn, settings: { purpose = "watch", label = null, tags = [], cadenceMinutes = null } }) => ({
        fqdn,
        purpose,
        label,
        tags,
        cadenceMinutes,
      }),
    ),
    rejected: rejected.sort((a, b) => (a.line ?? 0) - (b.line ?? 0)),
    duplicates: duplicates.map(({ fqdn }) => fqdn),
    notes: [],
    budgetBefore: presentBudget(before, usage, runner.limits),
    budgetAfter: presentBudget(after, usage, runner.limits),
    dryRun,
  };
}

const common = {
  method: "post" as const,
  tags: ["Lists"],
  middleware: [inRunner],
  responses: { 200: jsonReply("What was added, or would be. A bad entry does not keep the others out.", AddedSchema) },
};

const tooMany = `A request can hold at most ${MAX_BULK_NAMES} names. Send the rest in another, or import a file.`;

additions.openapi(
  createRoute({
    ...common,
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
    return c.json(await add(c, entries, {}, await readChannels(c.var.db), dryRun));
  },
);

const ImportQuery = z.object({
  dryRun: Flag,
  column: z.string().max(200).optional().describe("The column of names: its heading, or its number counted from 1."),
  encoding: z.string().max(40).optional(),
  purpose: z.enum(PURPOSES).optional().describe("For rows that give none, as are `channels` and `cadenceMinutes`."),
  channels: commaList(z.string().max(64)).optional(),
  cadenceMinutes: z.coerce.number().pipe(Cadence).optional(),
  tags: commaList(Tag).optional().describe("Added to every row."),
});

/** A file from another deployment names channels that this one does not have. Such rows take the usual ones. */
function dropUnknownChannels(fields: Record<string, unknown>, channels: Channel[]): boolean {
  if (!Array.isArray(fields.channels)) return false;
  const known = fields.channels.filter((id) => channels.some((channel) => channel.id === id));
  if (known.length === fields.channels.length) return false;
  if (known.length) fields.channels = known;
  else delete fields.channels;
  return true;
}

additions.openapi(
  createRoute({
    ...common,
    path: "/domains/import",
    summary: "Import a file",
    request: { query: ImportQuery, body: FILE_BODY },
  }),
  async (c) => {
    const { dryRun, column, encoding, ...defaults } = c.req.valid("query");
    const file = readWatchlist(new Uint8Array(await c.req.raw.arrayBuffer()), { column, encoding });
    if (!file.ok) throw file.tooLarge ? new ApiError(413, "too_large", file.message) : invalid("file", file.message);
    const channels = await readChannels(c.var.db);
    const foreign = file.rows.filter(({ fields }) => dropUnknownChannels(fields, channels)).length;
    const notes = foreign
      ? [...file.notes, `Channels that do not exist here were left out (${foreign} of the rows).`]
      : file.notes;
    return c.json({ ...(await add(c, file.rows, defaults, channels, dryRun)), notes });
  },
);

additions.openapi(
  createRoute({
    ...common,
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
    const { names, dryRun, ...settings } = c.req.valid("json");
    const entries = names.map((fqdn) => ({ fields: { fqdn } }));
    return c.json(
      await add(c, entries, { notifyOn: LOOKALIKE_EVENTS, ...settings }, await readChannels(c.var.db), dryRun),
    );
  },
);
