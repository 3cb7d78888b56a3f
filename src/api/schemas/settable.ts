import { z } from "@hono/zod-openapi";
import { FINDING_CODES } from "../../health/check.ts";
import { NOTIFY_NAMES } from "../../lifecycle/events.ts";
import { PURPOSES } from "../../lifecycle/status.ts";
import { MAX_INPUT_LENGTH, type Name, normaliseName } from "../../names/normalise.ts";
import { parseServer } from "../../registry/server.ts";
import { invalid } from "../errors.ts";
import { Time } from "../route.ts";

export const MAX_TAGS = 20;

const distinct = <Item>(items: Item[]) => [...new Set(items)];
const inUtc = (text: string) => new Date(text).toISOString();

/** One line of a user's text. */
export function line(maxLength: number): z.ZodString {
  const isPlain = (text: string) => text.isWellFormed() && !/[\p{Cc}\u2028\u2029]/u.test(text);
  return z.string().trim().max(maxLength).refine(isPlain, "Line breaks and control characters are not allowed.");
}

export const TypedName = z.string().max(MAX_INPUT_LENGTH).describe("A name, a URL, defanged, or in Unicode.");
export const Tag = line(64).min(1);
export const Tags = z.array(Tag).max(MAX_TAGS).overwrite(distinct);
export const Cadence = z.int().min(1).max(1440);

export const ServerText = z
  .string()
  .trim()
  .refine((text) => parseServer(text, "") !== null, "Give host[:port] for WHOIS, or an https:// base URL for RDAP.");

export const Maintenance = z
  .strictObject({ from: Time, until: Time })
  .refine(({ from, until }) => Date.parse(from) < Date.parse(until), "A window must end after it begins.")
  .overwrite(({ from, until }) =>
    Date.parse(from) < Date.parse(until) ? { from: inUtc(from), until: inUtc(until) } : { from, until },
  );

/** What a user may set on a domain. A field that is left out keeps its value, or takes its default. */
export const Settable = z
  .strictObject({
    purpose: z.enum(PURPOSES),
    label: line(200)
      .nullable()
      .overwrite((label) => label || null),
    tags: Tags,
    paused: z.boolean(),
    cadenceMinutes: Cadence.nullable().describe("`null` follows the life cycle."),
    healthCadenceMinutes: Cadence.nullable().describe("`null` is hourly for `own`, and at most daily for `watch`."),
    channels: z
      .array(z.string().max(64))
      .max(20)
      .overwrite(distinct)
      .describe("A new domain gets the default channels."),
    notifyOn: z
      .array(z.enum(NOTIFY_NAMES))
      .max(50)
      .overwrite(distinct)
      .nullable()
      .describe("`null` suits the purpose."),
    server: ServerText.nullable().describe("Asked in place of the TLD's own server."),
    manualExpiresAt: z.union([z.iso.date(), Time], "Give a date such as 2027-03-31.").transform(inUtc).nullable(),
    alertOnAddressChange: z.boolean(),
    mutedFindings: z.array(z.enum(FINDING_CODES)).max(50).overwrite(distinct),
    maintenance: Maintenance.nullable(),
  })
  .partial();
export type Settable = z.input<typeof Settable>;

export const NewDomain = z.strictObject({ fqdn: TypedName, ...Settable.shape }).openapi("NewDomain");
export type NewDomain = z.input<typeof NewDomain>;

export function nameOf(typed: string, field: string): Name {
  const name = normaliseName(typed);
  if (!name.ok) throw invalid(field, name.reason);
  return { fqdn: name.fqdn, registrable: name.registrable, provider: name.provider };
}
