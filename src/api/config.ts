import { createRoute, z } from "@hono/zod-openapi";
import { BUILT_IN_HOSTS } from "../alerts/channels/index.ts";
import { canSendMail } from "../alerts/mail.ts";
import { HIDDEN } from "../alerts/masks.ts";
import { checkUrl, isHostGlob } from "../alerts/targets.ts";
import type { Env } from "../env.ts";
import { readSettings, SECRET_SETTINGS, type Settings, saveSetting } from "../store/settings.ts";
import { fromZod } from "./errors.ts";
import { createRouter, jsonBody, jsonReply } from "./route.ts";
import { Maintenance, ServerText, Tag } from "./schemas/settable.ts";

export const config = createRouter();

const tags = ["Settings"];

const Key = z
  .string()
  .trim()
  .regex(/^[\x21-\x7e]{8,500}$/, "A key is 8 to 500 characters, with no spaces.");

const HttpsUrl = z
  .string()
  .trim()
  .superRefine((text, context) => {
    const checked = checkUrl(text, ["*"]);
    if (!checked.ok) context.addIssue(checked.message);
    else if (text.includes(HIDDEN)) context.addIssue("This is the masked form of a saved value. Give the whole value.");
  });

const Reminders = z.strictObject({
  days: z
    .array(z.int().min(1).max(365))
    .max(20)
    .overwrite((days) => [...new Set(days)].sort((a, b) => b - a)),
  insistent: z.boolean().default(false),
});

const Tld = z.string().regex(/^[a-z][a-z\d-]{1,62}$/, "Give a TLD in lower-case ASCII, with no dot.");
const Glob = z
  .string()
  .trim()
  .toLowerCase()
  .refine(isHostGlob, "Give a host such as hooks.example.org or *.example.org.");

const VALUES = {
  alertFromAddress: z.email().max(254),
  resendApiKey: Key,
  webhookHostAllowlist: z.array(Glob).max(200),
  dashboardUrl: z
    .url({ protocol: /^https?$/ })
    .max(300)
    .transform((url) => new URL(url).origin),
  heartbeatUrl: HttpsUrl,
  pausedAll: z.boolean(),
  retentionDays: z.int().min(7).max(3650),
  reminders: Reminders,
  tagReminders: z.record(Tag, Reminders),
  tagMaintenance: z.record(Tag, Maintenance),
  registryServers: z.record(Tld, ServerText),
  resolvers: z
    .array(z.union([z.enum(["cloudflare", "google"]), HttpsUrl], "Give cloudflare, google or an https:// URL."))
    .min(1)
    .max(3),
  certSpotterApiKey: Key,
} satisfies { [Name in keyof Settings]: z.ZodType<Settings[Name]> };

const Secret = z.string().nullable().describe("Masked once it is set.");

const ConfigSchema = z
  .object({
    ...VALUES,
    alertFromAddress: z.string().nullable(),
    dashboardUrl: z.string().nullable(),
    resendApiKey: Secret,
    heartbeatUrl: Secret,
    certSpotterApiKey: Secret,
    builtInHosts: z.array(z.string()).describe("The allowlist's default."),
    canSendMail: z.boolean(),
  })
  .openapi("Config");
export type Config = z.infer<typeof ConfigSchema>;

function present(settings: Settings, env: Env): Config {
  const masked = SECRET_SETTINGS.filter((key) => settings[key]).map((key) => [key, HIDDEN]);
  return {
    ...settings,
    ...Object.fromEntries(masked),
    webhookHostAllowlist: settings.webhookHostAllowlist ?? [...BUILT_IN_HOSTS],
    builtInHosts: [...BUILT_IN_HOSTS],
    canSendMail: canSendMail(env, settings),
  };
}

config.openapi(
  createRoute({
    tags,
    method: "get",
    path: "/config/app",
    summary: "Show the settings",
    responses: { 200: jsonReply("The values in force.", ConfigSchema) },
  }),
  async (c) => c.json(present(await readSettings(c.var.db, c.env), c.env)),
);

config.openapi(
  createRoute({
    tags,
    method: "put",
    path: "/config/app/{key}",
    summary: "Change a setting",
    request: {
      params: z.object({ key: z.enum(Object.keys(VALUES) as (keyof Settings)[]) }),
      body: jsonBody(
        z.strictObject({ value: z.unknown().describe("As GET /config/app shows it. `null` brings back the default.") }),
      ),
    },
    responses: { 200: jsonReply("The values in force.", ConfigSchema) },
  }),
  async (c) => {
    const { key } = c.req.valid("param");
    const parsed = z.object({ value: VALUES[key].nullable() }).safeParse(c.req.valid("json"));
    if (!parsed.success) throw fromZod(parsed.error);
    await saveSetting(c.var.db, c.env, key, parsed.data.value);
    return c.json(present(await readSettings(c.var.db, c.env), c.env));
  },
);
