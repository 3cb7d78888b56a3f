import { z } from "@hono/zod-openapi";
import { NO_KNOWLEDGE } from "../../lifecycle/domain.ts";
import { dropWindowOf, forecastOf } from "../../lifecycle/forecast.ts";
import { stagesOf } from "../../lifecycle/stages.ts";
import {
  EMPTY_REGISTRATION,
  type Lookup,
  REASONS,
  type Reason,
  type Registration,
  SOURCES,
  STATUSES,
} from "../../lifecycle/status.ts";
import { iso } from "../../lifecycle/time.ts";
import { type Name, tldOf, unicodeOf } from "../../names/normalise.ts";
import { Time } from "../route.ts";

const Text = z.string().nullable();

export const NameFields = {
  fqdn: z.string(),
  unicode: z.string(),
  registrable: z.string().describe("The name that the registry is asked about."),
  provider: Text.describe("Set under a shared suffix such as github.io, where the registration is the provider's."),
};

export const RegistrationFields = {
  registrar: Text,
  createdAt: Time.nullable(),
  changedAt: Time.nullable(),
  expiresAt: Time.nullable(),
  eppStatuses: z.array(z.string()),
  nameservers: z.array(z.string()),
  dnssec: z.boolean().nullable(),
  abuse: z.object({ email: Text, phone: Text }).nullable(),
};

export const ForecastSchema = z.object({ earliest: Time, latest: Time, basis: z.string() }).openapi("Forecast");

export const LookupSchema = z
  .object({
    ...NameFields,
    status: z.enum([...STATUSES.filter((status) => status !== "unknown"), "indeterminate"]),
    reason: z.enum(Object.keys(REASONS) as Reason[]).nullable(),
    message: Text.describe("The reason or a caveat, in words."),
    verified: z.boolean().describe("Whether the status is the registry's own word, and not inferred from DNS."),
    source: z.enum(SOURCES),
    server: z.string(),
    checkedAt: Time,
    ...RegistrationFields,
    forecast: ForecastSchema.nullable(),
    raw: Text.describe("The server's reply, when it was asked for."),
  })
  .openapi("Lookup");
export type LookupJson = z.infer<typeof LookupSchema>;

export function presentName({ fqdn, registrable, provider }: Name): z.infer<z.ZodObject<typeof NameFields>> {
  return { fqdn, unicode: unicodeOf(fqdn), registrable, provider };
}

export function presentRegistration(
  registration: Registration | null,
): z.infer<z.ZodObject<typeof RegistrationFields>> {
  const { createdAt, changedAt, expiresAt, ...rest } = registration ?? EMPTY_REGISTRATION;
  return { ...rest, createdAt: iso(createdAt), changedAt: iso(changedAt), expiresAt: iso(expiresAt) };
}

export function presentLookup(name: Name, lookup: Lookup, raw: string | null = null): LookupJson {
  const { status, source, server, checkedAt } = lookup;
  const registration = "registration" in lookup ? lookup.registration : null;
  const reason = lookup.status === "indeterminate" ? lookup.reason : null;
  const seen = { ...NO_KNOWLEDGE, registration, statusSince: checkedAt, answeredAt: checkedAt };
  const forecast =
    status === "indeterminate" ? null : forecastOf({ ...seen, status }, stagesOf(tldOf(name.registrable)));
  return {
    ...presentName(name),
    status,
    reason,
    message: reason ? REASONS[reason] : caveatOf(name, lookup),
    verified: !reason && source !== "dns",
    source,
    server,
    checkedAt: iso(checkedAt),
    ...presentRegistration(registration),
    forecast: forecast && dropWindowOf(forecast),
    raw,
  };
}

function caveatOf({ provider }: Name, { status, source }: Lookup): string | null {
  if (provider) return `This is the registration of ${provider}, the provider.`;
  if (status === "available") return "Not registered. It may still be a premium name, or blocked.";
  return source === "dns" ? "It is delegated in DNS, so it is taken. No registry was asked." : null;
}
