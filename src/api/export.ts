import { isDeepStrictEqual } from "node:util";
import { createRoute, z } from "@hono/zod-openapi";
import { DEFAULT_SETTINGS } from "../lifecycle/domain.ts";
import { iso } from "../lifecycle/time.ts";
import { csvHeader, csvRows, type ExportedDomain } from "../names/export.ts";
import { type Channel, readChannels } from "../store/channels.ts";
import { type DomainBrief, listBriefs } from "../store/domains.ts";
import { inRunner } from "./middleware.ts";
import { readingMuch } from "./quota.ts";
import { createRouter } from "./route.ts";
import { Tag } from "./schemas/settable.ts";

export const exportFile = createRouter();

const EXPORT_PAGE = 2500;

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

exportFile.openapi(
  createRoute({
    tags: ["Lists"],
    middleware: [inRunner, readingMuch],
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
