import { createRoute, z } from "@hono/zod-openapi";
import type { HealthContext } from "../health/check.ts";
import { DNS_TYPES } from "../health/dns/records.ts";
import { INSPECTION_COST, inspectHealth, readDns } from "../health/inspect.ts";
import type { Name } from "../names/normalise.ts";
import type { Context } from "../run/context.ts";
import { checkNow, lookUp } from "../run/on-demand.ts";
import { readDomains } from "../store/domains.ts";
import { FqdnParam, watchedDomain } from "./domain.ts";
import { inRunner } from "./middleware.ts";
import { commaList, createRouter, Flag, jsonReply } from "./route.ts";
import { DomainSchema, presentDomain, readSurroundings } from "./schemas/domain.ts";
import { DnsSchema, InspectionPartsSchema } from "./schemas/health.ts";
import { type LookupJson, LookupSchema, NameFields, presentLookup, presentName } from "./schemas/registration.ts";
import { nameOf, TypedName } from "./schemas/settable.ts";

export const lookups = createRouter();

const common = { tags: ["Look-ups"], middleware: [inRunner] };
const open = { ...common, method: "get" as const, "x-access": "viewer" };
const params = z.object({ name: TypedName });

const healthContextOf = ({ outbound, settings, memory }: Context): HealthContext => ({
  outbound,
  settings,
  logs: memory.logs,
});

/** A watched name is asked at its own server, if it has been given one. */
async function registrationOf(
  name: Name,
  context: Context,
  options: { fresh: boolean; raw: boolean },
): Promise<{ lookup: LookupJson; watched: boolean }> {
  const [domain] = await readDomains(context.db, [name.fqdn]);
  const question = { registrable: name.registrable, server: domain?.settings.server ?? null };
  const lookup = await lookUp(question, context, options.fresh);
  return { lookup: presentLookup(name, lookup, options.raw ? lookup.raw : null), watched: !!domain };
}

lookups.openapi(
  createRoute({
    ...open,
    path: "/lookup/{name}",
    summary: "Look a name up",
    request: { params, query: z.object({ fresh: Flag.describe("Skips the one-minute cache."), raw: Flag }) },
    responses: { 200: jsonReply("The registry's answer, or `indeterminate` and the reason.", LookupSchema) },
  }),
  async (c) =>
    c.json(
      (await registrationOf(nameOf(c.req.valid("param").name, "name"), c.var.runner, c.req.valid("query"))).lookup,
    ),
);

lookups.openapi(
  createRoute({
    ...open,
    path: "/dns/{name}",
    summary: "Read a name's DNS records",
    request: {
      params,
      query: z.object({ type: commaList(z.string().toUpperCase().pipe(z.enum(DNS_TYPES))).optional() }),
    },
    responses: { 200: jsonReply("The records of the types asked for, or of all.", DnsSchema) },
  }),
  async (c) => {
    // Labels such as _dmarc and _sip._tcp hold records, though no host can be named so.
    const [, prefix = "", host = ""] =
      c.req.valid("param").name.match(/^((?:(?:[\w-]{1,63}\.){0,4}_[\w-]{1,62}\.)?)(.*)$/s) ?? [];
    const name = nameOf(host, "name");
    const types = [...new Set(c.req.valid("query").type ?? DNS_TYPES)];
    return c.json(
      await readDns({ ...name, fqdn: prefix.toLowerCase() + name.fqdn }, types, healthContextOf(c.var.runner)),
    );
  },
);

const InspectionSchema = z
  .object({
    ...NameFields,
    watched: z.boolean(),
    registration: z.object({ data: LookupSchema.nullable(), error: z.string().nullable() }),
    ...InspectionPartsSchema.shape,
  })
  .openapi("Inspection");
export type Inspection = z.infer<typeof InspectionSchema>;

lookups.openapi(
  createRoute({
    ...open,
    path: "/inspect/{name}",
    summary: "Inspect a name",
    request: { params, query: z.object({ subdomains: Flag.describe("Adds subdomains from certificate logs.") }) },
    responses: {
      200: jsonReply("Registry, DNS, mail, certificate and hosting, each with its own error.", InspectionSchema),
    },
  }),
  async (c) => {
    const [name, { runner }] = [nameOf(c.req.valid("param").name, "name"), c.var];
    const forRegistry = runner.outbound.share(runner.outbound.remaining() - INSPECTION_COST);
    const [{ lookup, watched }, parts] = await Promise.all([
      registrationOf(name, { ...runner, outbound: forRegistry }, { fresh: false, raw: false }),
      inspectHealth(name, c.req.valid("query"), healthContextOf(runner)),
    ]);
    const registration = lookup.reason
      ? { data: null, error: `${lookup.server}: ${lookup.message}` }
      : { data: lookup, error: null };
    return c.json({ ...presentName(name), watched, registration, ...parts });
  },
);

const CheckedSchema = DomainSchema.extend({
  lookup: LookupSchema.nullable().describe("What the registry said just now."),
});
export type Checked = z.infer<typeof CheckedSchema>;

lookups.openapi(
  createRoute({
    ...common,
    method: "post",
    path: "/check/{fqdn}",
    summary: "Check a watched name now",
    description: "It can be the first sighting of a change. Only a run confirms one.",
    "x-audit": false,
    request: { params: FqdnParam },
    responses: { 200: jsonReply("The domain afterwards.", CheckedSchema) },
  }),
  async (c) => {
    const { db, runner } = c.var;
    const before = await watchedDomain(db, c.req.valid("param").fqdn);
    const lookup = await checkNow(before, runner);
    const [domain, surroundings] = await Promise.all([watchedDomain(db, before.fqdn), readSurroundings(db, c.env)]);
    return c.json({ ...presentDomain(domain, surroundings), lookup: lookup && presentLookup(domain, lookup) });
  },
);
