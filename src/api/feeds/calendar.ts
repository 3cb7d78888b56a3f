import { Buffer } from "node:buffer";
import { createRoute, z } from "@hono/zod-openapi";
import { expiryOf } from "../../lifecycle/domain.ts";
import { DAY, iso } from "../../lifecycle/time.ts";
import type { Domain } from "../../store/domain-row.ts";
import { readOutlook } from "../../store/domains.ts";
import { inRunner } from "../middleware.ts";
import { readingMuch } from "../quota.ts";
import { createRouter } from "../route.ts";
import { Tag } from "../schemas/settable.ts";

export const calendar = createRouter();

const MAX_ENTRIES = 5000;
const LINE_BYTES = 75;

const timeOf = (time: number) => iso(time).replace(/[-:]|\.\d+/g, "");
const dateOf = (time: number) => timeOf(time).slice(0, 8);
const textOf = (text: string) => text.replace(/[\\;,]/g, "\\$&").replace(/\n/g, "\\n");

/** RFC 5545 counts a line in bytes, and a fold must not split a character. */
function fold(line: string): string {
  let [folded, bytes] = ["", 0];
  for (const character of line) {
    const size = Buffer.byteLength(character);
    if (bytes + size > LINE_BYTES) [folded, bytes] = [`${folded}\r\n `, 1];
    [folded, bytes] = [folded + character, bytes + size];
  }
  return folded;
}

/** The id stays as the date moves, so a calendar moves its entry and does not add another. */
function entry(
  kind: string,
  { fqdn, settings }: Domain,
  summary: string,
  detail: string,
  span: string[],
  origin: string,
): string[] {
  return [
    "BEGIN:VEVENT",
    `UID:${kind}-${fqdn}@dropwatch`,
    `DTSTAMP:${timeOf(Date.now())}`,
    ...span,
    `SUMMARY:${textOf(settings.label ? `${summary} (${settings.label})` : summary)}`,
    `DESCRIPTION:${textOf(detail)}`,
    ...(settings.tags.length ? [`CATEGORIES:${settings.tags.map(textOf).join()}`] : []),
    `URL:${origin}/#/domains/${fqdn}`,
    "TRANSP:TRANSPARENT",
    "END:VEVENT",
  ];
}

function expiryEntry(domain: Domain, origin: string): string[] {
  const at = expiryOf(domain);
  if (at === null) return [];
  const span = [`DTSTART;VALUE=DATE:${dateOf(at)}`, `DTEND;VALUE=DATE:${dateOf(at + DAY)}`];
  const detail = `Expires at ${iso(at)}.\nRegistrar: ${domain.knowledge.registration?.registrar ?? "not known"}`;
  return entry("expiry", domain, `${domain.fqdn} expires`, detail, span, origin);
}

function dropEntry(domain: Domain, origin: string): string[] {
  const { forecast } = domain.knowledge;
  if (!forecast) return [];
  const span = [`DTSTART:${timeOf(forecast.earliest)}`, `DTEND:${timeOf(forecast.latest)}`];
  // Calendars turn names into links, and this one may be hostile.
  return entry("drop", domain, `${domain.fqdn.replaceAll(".", "[.]")} should drop`, forecast.basis, span, origin);
}

calendar.openapi(
  createRoute({
    tags: ["Feeds"],
    middleware: [inRunner, readingMuch],
    method: "get",
    path: "/calendar.ics",
    summary: "Subscribe to expiries and drops",
    "x-access": "feed",
    request: { query: z.object({ tag: Tag.optional(), token: z.string().optional().describe("A `feed` token.") }) },
    responses: { 200: { description: `An iCalendar file with the next ${MAX_ENTRIES} expiries and drop windows.` } },
  }),
  async (c) => {
    const { tag } = c.req.valid("query");
    const { origin } = new URL(c.req.url);
    const { drops, renewals } = await readOutlook(
      c.var.db,
      { tag },
      { limit: MAX_ENTRIES, lists: ["drops", "renewals"] },
    );
    const lines = [
      "BEGIN:VCALENDAR",
      "VERSION:2.0",
      "PRODID:-//Dropwatch//Calendar//EN",
      `X-WR-CALNAME:${textOf(tag ? `Dropwatch: ${tag}` : "Dropwatch")}`,
      "REFRESH-INTERVAL;VALUE=DURATION:PT1H",
      ...renewals.flatMap((domain) => expiryEntry(domain, origin)),
      ...drops.flatMap((domain) => dropEntry(domain, origin)),
      "END:VCALENDAR",
    ];
    return c.body(`${lines.map(fold).join("\r\n")}\r\n`, 200, { "content-type": "text/calendar; charset=utf-8" });
  },
);
