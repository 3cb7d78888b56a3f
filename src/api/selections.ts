// Editing, removing and exporting many domains at once.

import { isDeepStrictEqual } from "node:util";
import { createRoute, z } from "@hono/zod-openapi";
import type { Context } from "hono";
import { DEFAULT_SETTINGS, type DomainSettings } from "../lifecycle/domain.ts";
import { iso } from "../lifecycle/time.ts";
import { csvHeader, csvRows, type ExportedDomain } from "../names/export.ts";
import { type Channel, readChannels } from "../store/channels.ts";
import { type DomainBrief, listBriefs } from "../store/domains.ts";
import { editDomains, removeDomains } from "../watchlist/edit.ts";
import { checkChannels, settle } from "./changes.ts";
import { invalid } from "./errors.ts";
import { auditTarget } from "./guard/audit.ts";
import { inRunner } from "./middleware.ts";
import { type ApiEnv, createRouter, jsonBody, jsonReply } from "./route.ts";
import { MAX_TAGS, nameOf, Settable, Tag, Tags, TypedName } from "./schemas/settable.ts";

export const selections = createRouter();

const MAX_SELECTED = 10_000;
const EXPORT_PAGE = 2500;

const common = { tags: ["Lists"], middleware: [inRunner] };

const Selection = z.strictObject({
  names: z.array(TypedName).min(1).max(MAX_SELECTED).optional(),
  tag: Tag.optional(),
  cursor: z.string().max(300).optional(),
});

const ChangedSchema = z
  .object({
    matched: z.int(),
    changed: z.int(),
    notFound: z.array(z.string()),
    nextCursor: z
      .string()
      .nullable()
      .describe(`Set when a tag has over ${MAX_SELECTED} names. Send it to do the rest.`),
  })
  .openapi("Changed");
export type Changed = z.infer<typeof ChangedSchema>;

async function applyTo(
  c: Context<ApiEnv>,
  selection: z.infer<typeof Selection>,
  apply: (briefs: DomainBrief[]) => Promise<number>,
): Promise<Changed> {
  const { tag, cursor = "" } = selection;
  const names = selection.names?.map((typed, index) => nameOf(typed, `names.${index}`).fqdn);
  if ((names === undefined) === (tag === undefined)) throw invalid("names", "Give either names or a tag.");
  const briefs = await listBriefs(c.var.db, { names, tag }, cursor, MAX_SELECTED);
  const changed = await apply(briefs);
  const found = new Set(briefs.map(({ fqdn }) => fqdn));
  auditTarget(c, `${changed} of ${names ? [...found].slice(0, 10).join(", ") : `the tag ${tag}`}`);
  return {
    matched: briefs.length,
    changed,
    notFound: names?.filter((fqdn) => !found.has(fqdn)) ?? [],
    nextCursor: (tag && briefs[MAX_SELECTED - 1]?.fqdn) ?? null,
  };
}

const BulkEdit = Selection.extend({
  set: Settable.default({}),
  addTags: Tags.default([]),
  removeTags: Tags.default([]),
});

selections.openapi(
  createRoute({
    ...common,
    method: "post",
    path: "/domains/bulk-edit",
    summary: "Change many domains",
    request: { body: jsonBody(BulkEdit) },
    responses: { 200: jsonReply("How many were changed.", ChangedSchema) },
  }),
  async (c) => {
    const { set, addTags, removeTags, ...selection } = c.req.valid("json");
    if (set.channels) checkChannels(set.channels, await readChannels(c.var.db));
    function edit(settings: DomainSettings): DomainSettings {
      const tags = [...new Set([...(set.tags ?? settings.tags), ...addTags])].filter(
        (tag) => !removeTags.includes(tag),
      );
      if (tags.length > MAX_TAGS) throw invalid("addTags", `A domain can have at most ${MAX_TAGS} tags.`);
      return { ...settings, ...set, tags };
    }
    return c.json(await applyTo(c, selection, async (briefs) => settle(await editDomains(briefs, edit, c.var.runner))));
  },
);

selections.openapi(
  createRoute({
    ...common,
    method: "post",
    path: "/domains/bulk-delete",
    summary: "Stop watching many domains",
    request: { body: jsonBody(Selection) },
    responses: { 200: jsonReply("How many were removed.", ChangedSchema) },
  }),
  async (c) =>
    c.json(await applyTo(c, c.req.valid("json"), async (briefs) => settle(await removeDomains(briefs, c.var.runner)))),
);

function exportedOf(
  { fqdn, status, expiresAt, registrar, settings }: DomainBrief,
  channels: Channel[],
): ExportedDomain {
  const existing = settings.channels.filter((id) => channels.some((channel) => channel.id === id));
  return { fqdn, status, expiresAt: iso(expiresAt), registrar, ...settings, channels: existing };
}

/** Without the settings that are at their defaults, so that the largest export is small enough to import. */
function jsonOf(domain: ExportedDomain): string {
  const defaults: Record<string, unknown> = { ...DEFAULT_SETTINGS, channels: undefined };
  return JSON.stringify(
    Object.fromEntries(Object.entries(domain).filter(([key, value]) => !isDeepStrictEqual(value, defaults[key]))),
  );
}

const FORMATS = {
  csv: { type: "text/csv; charset=utf-8", head: csvHeader(), page: csvRows, between: "", tail: "" },
  json: {
    type: "application/json",
    head: '{"domains":[\n',
    page: (domains: ExportedDomain[]) => domains.map(jsonOf).join(",\n"),
    between: ",\n",
    tail: "\n]}\n",
  },
};

selections.openapi(
  createRoute({
    ...common,
    method: "get",
    path: "/domains/export",
    summary: "Export the watchlist",
    "x-access": "viewer",
    request: { query: z.object({ format: z.enum(["csv", "json"]).default("csv"), tag: Tag.optional() }) },
    responses: { 200: { description: "A file that POST /domains/import reads back." } },
  }),
  async (c) => {
    const { format, tag } = c.req.valid("query");
    const { type, head, page, between, tail } = FORMATS[format];
    const channels = await readChannels(c.var.db);
    // Not streamed: a file that broke off would look like a shorter watchlist.
    const parts: Blob[] = [];
    for (let after: string | undefined = ""; after !== undefined; ) {
      const briefs = await listBriefs(c.var.db, { tag }, after, EXPORT_PAGE);
      if (briefs.length)
        parts.push(new Blob([parts.length ? between : "", page(briefs.map((brief) => exportedOf(brief, channels)))]));
      after = briefs[EXPORT_PAGE - 1]?.fqdn;
    }
    const name = `dropwatch-${iso(Date.now()).slice(0, 10)}.${format}`;
    const headers = { "content-type": type, "content-disposition": `attachment; filename="${name}"` };
    return new Response(new Blob([head, ...parts, tail]), { headers });
  },
);
