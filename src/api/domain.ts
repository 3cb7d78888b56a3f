// One domain: adding, showing, changing and removing it.

import { createRoute, z } from "@hono/zod-openapi";
import type { Context } from "hono";
import { readChannels } from "../store/channels.ts";
import type { Db } from "../store/db.ts";
import type { Domain } from "../store/domain-row.ts";
import { listBriefs, readDomains } from "../store/domains.ts";
import { addDomains } from "../watchlist/add.ts";
import { editDomains, removeDomains } from "../watchlist/edit.ts";
import { checkChannels, countChanged, defaultChannelsOf } from "./changes.ts";
import { ApiError, notFound } from "./errors.ts";
import { auditTarget } from "./guard/audit.ts";
import { changingWatchlist } from "./middleware.ts";
import { type ApiEnv, createRouter, jsonBody, jsonReply } from "./route.ts";
import { DomainSchema, presentDomain, readSurroundings } from "./schemas/domain.ts";
import { NewDomain, nameOf, Settable, TypedName } from "./schemas/settable.ts";

export const domain = createRouter();

const tags = ["Domains"];

export const FqdnParam = z.object({ fqdn: TypedName });

const notWatched = (fqdn: string) => notFound(`${fqdn} is not on the watchlist.`);

export async function watchedDomain(db: Db, typed: string): Promise<Domain> {
  const { fqdn } = nameOf(typed, "fqdn");
  const [found] = await readDomains(db, [fqdn]);
  if (!found) throw notWatched(fqdn);
  return found;
}

async function show({ var: { db }, env }: Context<ApiEnv>, typed: string) {
  const [found, surroundings] = await Promise.all([watchedDomain(db, typed), readSurroundings(db, env)]);
  return presentDomain(found, surroundings);
}

async function briefsOf(db: Db, typed: string) {
  const { fqdn } = nameOf(typed, "fqdn");
  const briefs = await listBriefs(db, { names: [fqdn] }, "", 1);
  if (briefs.length === 0) throw notWatched(fqdn);
  return briefs;
}

domain.openapi(
  createRoute({
    tags,
    middleware: changingWatchlist,
    method: "post",
    path: "/domains",
    summary: "Add a domain",
    request: { body: jsonBody(NewDomain) },
    responses: { 201: jsonReply("The domain. Its first check comes with the next run.", DomainSchema) },
  }),
  async (c) => {
    const { fqdn, ...settings } = c.req.valid("json");
    const name = nameOf(fqdn, "fqdn");
    const channels = await readChannels(c.var.db);
    checkChannels(settings.channels, channels);
    const addition = { ...name, settings: { channels: defaultChannelsOf(channels), ...settings } };
    const { duplicates, refused } = await addDomains([addition], c.var.runner, false);
    if (duplicates.length) throw new ApiError(409, "already_watched", `${name.fqdn} is on the watchlist already.`);
    if (refused[0]) throw new ApiError(400, "budget_exceeded", refused[0].reason);
    auditTarget(c, name.fqdn);
    return c.json(await show(c, name.fqdn), 201);
  },
);

domain.openapi(
  createRoute({
    tags,
    method: "get",
    path: "/domains/{fqdn}",
    summary: "Show a domain",
    "x-access": "viewer",
    request: { params: FqdnParam },
    responses: { 200: jsonReply("The domain.", DomainSchema) },
  }),
  async (c) => c.json(await show(c, c.req.valid("param").fqdn)),
);

domain.openapi(
  createRoute({
    tags,
    middleware: changingWatchlist,
    method: "patch",
    path: "/domains/{fqdn}",
    summary: "Change a domain",
    request: { params: FqdnParam, body: jsonBody(Settable) },
    responses: { 200: jsonReply("The domain.", DomainSchema) },
  }),
  async (c) => {
    const [{ db }, { fqdn }, changes] = [c.var, c.req.valid("param"), c.req.valid("json")];
    const briefs = await briefsOf(db, fqdn);
    if (changes.channels) checkChannels(changes.channels, await readChannels(db));
    countChanged(await editDomains(briefs, (settings) => ({ ...settings, ...changes }), c.var.runner));
    return c.json(await show(c, fqdn));
  },
);

domain.openapi(
  createRoute({
    tags,
    middleware: changingWatchlist,
    method: "delete",
    path: "/domains/{fqdn}",
    summary: "Stop watching a domain",
    request: { params: FqdnParam },
    responses: { 204: { description: "Its events stay in the history." } },
  }),
  async (c) => {
    countChanged(await removeDomains(await briefsOf(c.var.db, c.req.valid("param").fqdn), c.var.runner));
    return c.body(null, 204);
  },
);
