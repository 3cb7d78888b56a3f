// Editing and removing many domains at once.

import { createRoute, z } from "@hono/zod-openapi";
import type { Context } from "hono";
import type { DomainSettings } from "../lifecycle/domain.ts";
import { readChannels } from "../store/channels.ts";
import { type DomainBrief, listBriefs } from "../store/domains.ts";
import { editDomains, removeDomains } from "../watchlist/edit.ts";
import { checkChannels, countChanged } from "./changes.ts";
import { invalid } from "./errors.ts";
import { auditTarget } from "./guard/audit.ts";
import { changingWatchlist } from "./middleware.ts";
import { type ApiEnv, createRouter, jsonBody, jsonReply } from "./route.ts";
import { MAX_TAGS, nameOf, Settable, Tag, Tags, TypedName } from "./schemas/settable.ts";

export const selections = createRouter();

const MAX_SELECTED = 10_000;

const common = { tags: ["Lists"], middleware: changingWatchlist };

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
    notFound: [...new Set(names).difference(found)],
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
    return c.json(
      await applyTo(c, selection, async (briefs) => countChanged(await editDomains(briefs, edit, c.var.runner))),
    );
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
    c.json(
      await applyTo(c, c.req.valid("json"), async (briefs) => countChanged(await removeDomains(briefs, c.var.runner))),
    ),
);
