import type { Env } from "../env.ts";
import type { MaintenanceWindow } from "../lifecycle/domain.ts";
import { DEFAULT_REMINDERS, type ReminderPlan } from "../lifecycle/reminder-plan.ts";
import { type Db, sql } from "./db.ts";
import { seal, unseal } from "./sealed.ts";

/** What an admin can change under /config/app. */
export interface Settings {
  alertFromAddress: string | null;
  resendApiKey: string | null;
  /** Host globs. `null` stands for the built-in services. */
  webhookHostAllowlist: string[] | null;
  /** Where alerts link to. */
  dashboardUrl: string | null;
  heartbeatUrl: string | null;
  pausedAll: boolean;
  retentionDays: number;
  reminders: ReminderPlan;
  tagReminders: Record<string, ReminderPlan>;
  tagMaintenance: Record<string, MaintenanceWindow>;
  /** By TLD: `host[:port]` for WHOIS, or an RDAP base URL. */
  registryServers: Record<string, string>;
  /** In order of preference: `cloudflare`, `google`, or the URL of a DNS-over-HTTPS JSON endpoint. */
  resolvers: string[];
  certSpotterApiKey: string | null;
}

export const SECRET_SETTINGS: readonly (keyof Settings)[] = ["resendApiKey", "heartbeatUrl", "certSpotterApiKey"];

function defaults(env: Env): Settings {
  const hosts = env.WEBHOOK_HOST_ALLOWLIST?.split(",").flatMap((host) => host.trim().toLowerCase() || []);
  return {
    alertFromAddress: env.ALERT_FROM_ADDRESS || null,
    resendApiKey: null,
    webhookHostAllowlist: hosts?.length ? hosts : null,
    dashboardUrl: null,
    heartbeatUrl: null,
    pausedAll: false,
    retentionDays: 180,
    reminders: DEFAULT_REMINDERS,
    tagReminders: {},
    tagMaintenance: {},
    registryServers: {},
    resolvers: ["cloudflare", "google"],
    certSpotterApiKey: null,
  };
}

export async function readSettings(db: Db, env: Env): Promise<Settings> {
  const settings = defaults(env);
  for (const { key, value } of await db.all<{ key: keyof Settings; value: string }>(sql`SELECT * FROM settings`)) {
    const text = SECRET_SETTINGS.includes(key) ? await unseal(value, key, env.ENCRYPTION_KEY) : value;
    if (text !== null) Object.assign(settings, { [key]: JSON.parse(text) });
  }
  return settings;
}

/** Saving `null` brings back the default. */
export async function saveSetting(db: Db, env: Env, key: keyof Settings, value: unknown): Promise<void> {
  if (value === null) return void (await db.all(sql`DELETE FROM settings WHERE key = ${key}`));
  const text = JSON.stringify(value);
  const stored = SECRET_SETTINGS.includes(key) ? await seal(text, key, env.ENCRYPTION_KEY) : text;
  await db.all(sql`INSERT INTO settings VALUES (${key}, ${stored}) ON CONFLICT DO UPDATE SET value = excluded.value`);
}
