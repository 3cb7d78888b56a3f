// Finding names: lookalikes of a brand, names from a word list, and which of many names are taken.

import { createRoute, z } from "@hono/zod-openapi";
import { MINUTE, SECOND } from "../lifecycle/time.ts";
import { generateLookalikes, MAX_LOOKALIKES, TECHNIQUES } from "../names/lookalikes/generate.ts";
import { type Name, normaliseName } from "../names/normalise.ts";
import { combineWords } from "../names/words.ts";
import { search } from "../run/search.ts";
import { findWatched } from "../store/domains.ts";
import { badFile } from "./errors.ts";
import { inRunner } from "./middleware.ts";
import { commaList, createRouter, FILE_BODY, jsonBody, jsonReply, pageOf } from "./route.ts";
import { LookupSchema, presentLookup } from "./schemas/registration.ts";
import { nameOf, TypedName } from "./schemas/settable.ts";

export const discovery = createRouter();

const common = { tags: ["Discovery"], middleware: [inRunner], "x-access": "viewer", "x-audit": false };

const LookalikesSchema = pageOf(
  z.object({
    fqdn: z.string(),
    unicode: z.string(),
    technique: z.enum(TECHNIQUES),
    score: z.number(),
    watched: z.boolean(),
  }),
).extend({ name: z.string(), total: z.int() });
export type Lookalikes = z.infer<typeof LookalikesSchema>;

discovery.openapi(
  createRoute({
    ...common,
    method: "get",
    path: "/lookalikes/{name}",
    summary: "Generate lookalikes",
    description: "Nothing is looked up. POST /lookup finds which are taken, and POST /lookalikes/watch adds them.",
    request: {
      params: z.object({ name: TypedName }),
      query: z.object({
        technique: commaList(z.enum(TECHNIQUES)).optional(),
        limit: z.coerce.number().int().min(1).max(MAX_LOOKALIKES).default(MAX_LOOKALIKES),
        cursor: z.coerce.number().int().min(0).default(0),
      }),
    },
    responses: { 200: jsonReply("Registrable names, the likeliest first.", LookalikesSchema) },
  }),
  async (c) => {
    const { registrable } = nameOf(c.req.valid("param").name, "name");
    const { technique: wanted, limit, cursor } = c.req.valid("query");
    const all = generateLookalikes(registrable).filter(({ technique }) => wanted?.includes(technique) ?? true);
    const page = all.slice(cursor, cursor + limit);
    const watched = await findWatched(
      c.var.db,
      page.map(({ fqdn }) => fqdn),
    );
    const items = page.map((lookalike) => ({ ...lookalike, watched: watched.has(lookalike.fqdn) }));
    return c.json({
      name: registrable,
      total: all.length,
      items,
      nextCursor: cursor + limit < all.length ? String(cursor + limit) : null,
    });
  },
);

const Rejected = z.object({ input: z.string(), reason: z.string() });
const WordNamesSchema = z.object({ names: z.array(z.string()), rejected: z.array(Rejected.extend({ line: z.int() })) });
export type WordNames = z.infer<typeof WordNamesSchema>;

/** An empty entry counts here: it keeps the word as it is. */
const Affixes = z
  .string()
  .max(2000)
  .default("")
  .transform((text) => text.split(","));

discovery.openapi(
  createRoute({
    ...common,
    method: "post",
    path: "/search/names",
    summary: "Make names from a word list",
    request: {
      body: FILE_BODY,
      query: z.object({
        prefixes: Affixes,
        suffixes: Affixes,
        tlds: commaList(z.string()).default([]),
        top: z.coerce.number().int().min(1).optional(),
        rankColumn: z.string().max(200).optional(),
      }),
    },
    responses: { 200: jsonReply("The names to send to POST /lookup.", WordNamesSchema) },
  }),
  async (c) => {
    const made = combineWords(new Uint8Array(await c.req.raw.arrayBuffer()), c.req.valid("query"));
    if (!made.ok) throw badFile(made);
    return c.json({ names: made.names, rejected: made.rejected });
  },
);

const SearchedSchema = z
  .object({
    items: z.array(
      LookupSchema.extend({
        addresses: z.array(z.string()).nullable().describe("With `mail`, for a registered name. So is `mailServers`."),
        mailServers: z.array(z.string()).nullable(),
      }),
    ),
    rejected: z.array(Rejected),
    pending: z.array(z.string()).describe("Names that did not fit this request. Send them again."),
    retryAfterSeconds: z.int().describe("How long to wait before that."),
  })
  .openapi("Searched");
export type Searched = z.infer<typeof SearchedSchema>;

discovery.openapi(
  createRoute({
    ...common,
    method: "post",
    path: "/lookup",
    summary: "Look many names up",
    request: {
      body: jsonBody(
        z.strictObject({
          names: z.array(TypedName).max(1000),
          dnsOnly: z.boolean().default(false).describe("Faster, but a name that is not in DNS stays `indeterminate`."),
          mail: z.boolean().default(false).describe("Also finds the addresses and mail servers of registered names."),
        }),
      ),
    },
    responses: {
      200: jsonReply("As many answers as one request's budget and the registries' pace allow.", SearchedSchema),
    },
  }),
  async (c) => {
    const { names: typed, ...options } = c.req.valid("json");
    const names = new Map<string, Name>();
    const rejected: Searched["rejected"] = [];
    for (const input of typed) {
      const name = normaliseName(input);
      if (name.ok) names.set(name.fqdn, name);
      else rejected.push({ input, reason: name.reason });
    }
    const found = await search([...names.values()], options, c.var.runner);
    const items = found.map(({ name, lookup, footprint }) => ({
      ...presentLookup(name, lookup),
      addresses: null,
      mailServers: null,
      ...footprint,
    }));
    for (const { name } of found) names.delete(name.fqdn);
    const untilNextMinute = Math.ceil((MINUTE - (Date.now() % MINUTE)) / SECOND);
    return c.json({
      items,
      rejected,
      pending: [...names.keys()],
      retryAfterSeconds: items.length || !names.size ? 0 : untilNextMinute,
    });
  },
);
