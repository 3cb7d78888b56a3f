// The watchlist as a whole: listing it, its tags, and pausing it.

import { Buffer } from "node:buffer";
import { createRoute, z } from "@hono/zod-openapi";
import { PURPOSES, STATUSES } from "../lifecycle/status.ts";
import { normaliseName } from "../names/normalise.ts";
import { countTags, countWhere, readCensus } from "../store/census.ts";
import type { Db } from "../store/db.ts";
import { type DomainFilter, listDomains, type Position, SORTS } from "../store/domains.ts";
import { saveSetting } from "../store/settings.ts";
import { invalid } from "./errors.ts";
import { inRunner } from "./middleware.ts";
import { claimReads } from "./quota.ts";
import { commaList, createRouter, jsonReply, PageQuery, pageOf, toPage } from "./route.ts";
import { DomainSchema, PROBLEMS, presentDomain, readSurroundings } from "./schemas/domain.ts";
import { nameOf, Tag } from "./schemas/settable.ts";

export const domains = createRouter();

const tags = ["Domains"];

const ListQuery = PageQuery.extend({
  q: z.string().trim().max(300).optional().describe("Part of the name or the label."),
  names: commaList(z.string()).optional(),
  status: commaList(z.enum(STATUSES)).optional(),
  purpose: z.enum(PURPOSES).optional(),
  tag: Tag.optional(),
  channel: z.string().max(64).optional(),
  paused: z.stringbool().optional(),
  problem: z
    .enum([...PROBLEMS, "any"])
    .optional()
    .describe("`any` is any but `noChannel`."),
  sort: z.enum(SORTS).default("name"),
  order: z.enum(["asc", "desc"]).default("asc"),
});

const DomainPage = pageOf(DomainSchema).extend({
  total: z.int().nullable().describe("Null where counting the matches would mean reading the whole watchlist."),
});
export type DomainPage = z.infer<typeof DomainPage>;

const PositionSchema = z.tuple([z.union([z.string(), z.number()]), z.string()]);

function cursorOf({ position }: { position: Position }): string {
  return Buffer.from(JSON.stringify(position)).toString("base64url");
}

function positionOf(cursor: string): Position {
  try {
    return PositionSchema.parse(JSON.parse(Buffer.from(cursor, "base64url").toString()));
  } catch {
    throw invalid("cursor", "This is not a cursor that this list gave out.");
  }
}

/** The census can count a list with at most one filter, if that is the status, the purpose or a tag. */
async function totalOf(db: Db, filter: DomainFilter): Promise<number | null> {
  const { statuses, purpose, tag } = filter;
  const filters = Object.values(filter).filter((value) => value !== undefined).length;
  if (filters > 1) return null;
  if (tag !== undefined) return countTags(await readCensus(db, ["tags"])).get(tag) ?? 0;
  const census = await readCensus(db, ["status", "purpose"]);
  if (statuses) return countWhere(census.status, (key) => statuses.some((status) => status === key));
  return purpose || filters === 0 ? countWhere(census.purpose, (key) => key === (purpose ?? key)) : null;
}

/** A pasted URL, a defanged name or one from a zone file finds its domain. */
function searchOf(typed: string | undefined): string | undefined {
  const name = typed && /[/[]|\.$/.test(typed) ? normaliseName(typed) : undefined;
  return name?.ok ? name.fqdn : typed || undefined;
}

domains.openapi(
  createRoute({
    tags,
    method: "get",
    path: "/domains",
    summary: "List domains",
    middleware: [inRunner],
    "x-access": "viewer",
    request: { query: ListQuery },
    responses: { 200: jsonReply("One page of the watchlist.", DomainPage) },
  }),
  async (c) => {
    const { q, names, status, problem, sort, order, cursor, limit, ...rest } = c.req.valid("query");
    const surroundings = await readSurroundings(c.var.db, c.env);
    const enabled = surroundings.channels.filter(({ enabled }) => enabled).map(({ id }) => id);
    const byProblem = problem === "noChannel" ? { withoutChannels: enabled } : { problem };
    const fqdns = names?.map((typed, index) => nameOf(typed, `names.${index}`).fqdn);
    const filter = { ...rest, ...byProblem, names: fqdns, search: searchOf(q), statuses: status };
    const isNarrowed = Object.values(filter).some((value) => value !== undefined);
    if (!fqdns && (isNarrowed || sort !== "name")) await claimReads(c);
    const page = {
      sort,
      descending: order === "desc",
      after: cursor ? positionOf(cursor) : undefined,
      limit: limit + 1,
    };
    const [rows, total] = await Promise.all([listDomains(c.var.db, filter, page), totalOf(c.var.db, filter)]);
    const isWhole = !cursor && rows.length <= limit;
    return c.json({
      ...toPage(rows, limit, cursorOf, ({ domain }) => presentDomain(domain, surroundings)),
      total: isWhole ? rows.length : total,
    });
  },
);

for (const [action, pausedAll] of [
  ["pause", true],
  ["resume", false],
] as const) {
  domains.openapi(
    createRoute({
      tags,
      method: "post",
      path: `/domains/${action}-all`,
      summary: pausedAll ? "Pause all checks" : "Resume checks",
      description: "Each domain keeps its own `paused`, and alerts that are already owed are still sent.",
      responses: { 200: jsonReply("The new state.", z.object({ pausedAll: z.boolean() })) },
    }),
    async (c) => {
      await saveSetting(c.var.db, c.env, "pausedAll", pausedAll);
      return c.json({ pausedAll });
    },
  );
}

domains.openapi(
  createRoute({
    tags,
    method: "get",
    path: "/tags",
    summary: "List tags",
    "x-access": "viewer",
    responses: { 200: jsonReply("Every tag in use.", pageOf(z.object({ tag: z.string(), names: z.int() }))) },
  }),
  async (c) => {
    const items = [...countTags(await readCensus(c.var.db, ["tags"]))].map(([tag, names]) => ({ tag, names }));
    return c.json({
      items: items.sort((a, b) => (a.tag.toLowerCase() < b.tag.toLowerCase() ? -1 : 1)),
      nextCursor: null,
    });
  },
);
