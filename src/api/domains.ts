import { Buffer } from "node:buffer";
import { createRoute, z } from "@hono/zod-openapi";
import { PURPOSES, STATUSES } from "../lifecycle/status.ts";
import { normaliseName } from "../names/normalise.ts";
import { countTags, countWhere, readCensus } from "../store/census.ts";
import { readChannels } from "../store/channels.ts";
import type { Db } from "../store/db.ts";
import type { Domain } from "../store/domain-row.ts";
import { type DomainFilter, listBriefs, listDomains, type Position, readDomains, SORTS } from "../store/domains.ts";
import { saveSetting } from "../store/settings.ts";
import { addDomains } from "../watchlist/add.ts";
import { editDomains, removeDomains } from "../watchlist/edit.ts";
import { checkChannels, defaultChannelsOf, settle } from "./changes.ts";
import { ApiError, invalid, notFound } from "./errors.ts";
import { auditTarget } from "./guard/audit.ts";
import { watchlistOf } from "./middleware.ts";
import { commaList, createRouter, jsonBody, jsonReply, PageQuery, pageOf, toPage } from "./route.ts";
import { DomainSchema, PROBLEMS, presentDomain, readSurroundings } from "./schemas/domain.ts";
import { NewDomain, nameOf, Settable, Tag, TypedName } from "./schemas/settable.ts";

export const domains = createRouter();

const tags = ["Domains"];

export const FqdnParam = z.object({ fqdn: TypedName });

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

/** A pasted URL or a name in Unicode finds its domain. */
function searchOf(typed: string | undefined): string | undefined {
  const name = typed && /[/[]/.test(typed) ? normaliseName(typed) : undefined;
  return name?.ok ? name.fqdn : typed || undefined;
}

export async function watchedDomain(db: Db, typed: string): Promise<Domain> {
  const { fqdn } = nameOf(typed, "fqdn");
  const [domain] = await readDomains(db, [fqdn]);
  if (!domain) throw notFound(`${fqdn} is not on the watchlist.`);
  return domain;
}

async function show(db: Db, typed: string) {
  const [domain, surroundings] = await Promise.all([watchedDomain(db, typed), readSurroundings(db)]);
  return presentDomain(domain, surroundings);
}

async function briefsOf(db: Db, typed: string) {
  const { fqdn } = nameOf(typed, "fqdn");
  const briefs = await listBriefs(db, { names: [fqdn] }, "", 1);
  if (briefs.length === 0) throw notFound(`${fqdn} is not on the watchlist.`);
  return briefs;
}

domains.openapi(
  createRoute({
    tags,
    method: "get",
    path: "/domains",
    summary: "List domains",
    "x-access": "viewer",
    request: { query: ListQuery },
    responses: { 200: jsonReply("One page of the watchlist.", DomainPage) },
  }),
  async (c) => {
    const { q, status, problem, sort, order, cursor, limit, ...rest } = c.req.valid("query");
    const surroundings = await readSurroundings(c.var.db);
    const enabled = surroundings.channels.filter(({ enabled }) => enabled).map(({ id }) => id);
    const byProblem = problem === "noChannel" ? { withoutChannels: enabled } : { problem };
    const filter = { ...rest, ...byProblem, search: searchOf(q), statuses: status };
    const page = {
      sort,
      descending: order === "desc",
      after: cursor ? positionOf(cursor) : undefined,
      limit: limit + 1,
    };
    const [rows, total] = await Promise.all([listDomains(c.var.db, filter, page), totalOf(c.var.db, filter)]);
    const cursorOf = ({ position }: { position: Position }) =>
      Buffer.from(JSON.stringify(position)).toString("base64url");
    const isWhole = !cursor && rows.length <= limit;
    return c.json({
      ...toPage(rows, limit, cursorOf, ({ domain }) => presentDomain(domain, surroundings)),
      total: isWhole ? rows.length : total,
    });
  },
);

domains.openapi(
  createRoute({
    tags,
    method: "post",
    path: "/domains",
    summary: "Add a domain",
    request: { body: jsonBody(NewDomain) },
    responses: { 201: jsonReply("The domain. Its first check comes with the next run.", DomainSchema) },
  }),
  async (c) => {
    const { fqdn, ...settings } = c.req.valid("json");
    const name = nameOf(fqdn, "fqdn");
    const [context, channels] = await Promise.all([watchlistOf(c), readChannels(c.var.db)]);
    checkChannels(settings.channels, channels);
    const addition = { ...name, settings: { channels: defaultChannelsOf(channels), ...settings } };
    const { duplicates, refused } = await addDomains([addition], context, false);
    if (duplicates.length) throw new ApiError(409, "already_watched", `${name.fqdn} is on the watchlist already.`);
    if (refused[0]) throw new ApiError(400, "budget_exceeded", refused[0].reason);
    auditTarget(c, name.fqdn);
    return c.json(await show(c.var.db, name.fqdn), 201);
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
    path: "/domains/{fqdn}",
    summary: "Show a domain",
    "x-access": "viewer",
    request: { params: FqdnParam },
    responses: { 200: jsonReply("The domain.", DomainSchema) },
  }),
  async (c) => c.json(await show(c.var.db, c.req.valid("param").fqdn)),
);

domains.openapi(
  createRoute({
    tags,
    method: "patch",
    path: "/domains/{fqdn}",
    summary: "Change a domain",
    request: { params: FqdnParam, body: jsonBody(Settable) },
    responses: { 200: jsonReply("The domain.", DomainSchema) },
  }),
  async (c) => {
    const [{ db }, { fqdn }, changes] = [c.var, c.req.valid("param"), c.req.valid("json")];
    const [briefs, context] = await Promise.all([briefsOf(db, fqdn), watchlistOf(c)]);
    if (changes.channels) checkChannels(changes.channels, await readChannels(db));
    settle(await editDomains(briefs, (settings) => ({ ...settings, ...changes }), context));
    return c.json(await show(db, fqdn));
  },
);

domains.openapi(
  createRoute({
    tags,
    method: "delete",
    path: "/domains/{fqdn}",
    summary: "Stop watching a domain",
    request: { params: FqdnParam },
    responses: { 204: { description: "Its events stay in the history." } },
  }),
  async (c) => {
    settle(await removeDomains(await briefsOf(c.var.db, c.req.valid("param").fqdn), await watchlistOf(c)));
    return c.body(null, 204);
  },
);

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
