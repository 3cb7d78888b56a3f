import { z } from "@hono/zod-openapi";
import { CHANNEL_TYPES, ChannelOptionsSchema, maskChannel } from "../../alerts/channels/index.ts";
import type { Env } from "../../env.ts";
import { iso } from "../../lifecycle/time.ts";
import { type Channel, configOf, DIGEST_PERIODS } from "../../store/channels.ts";
import { Time } from "../route.ts";
import { line } from "./settable.ts";

const Flags = z.strictObject({
  label: line(100)
    .nullable()
    .overwrite((label) => label || null),
  enabled: z.boolean(),
  default: z.boolean().describe("New domains get this channel unless they name their own."),
  systemAlerts: z
    .boolean()
    .describe("It hears when a registry, another channel, the cron or the budget is in trouble."),
  digest: z.enum(DIGEST_PERIODS).nullable(),
});

export const ChannelChanges = Flags.extend({ target: z.string(), options: ChannelOptionsSchema }).partial();
export type ChannelChanges = z.input<typeof ChannelChanges>;

export const NewChannel = ChannelChanges.extend({ type: z.enum(CHANNEL_TYPES), target: z.string() }).openapi(
  "NewChannel",
);
export type NewChannel = z.input<typeof NewChannel>;

export const ChannelSchema = z
  .object({
    id: z.string(),
    type: z.enum(CHANNEL_TYPES),
    target: z
      .string()
      .nullable()
      .describe("Masked. Null when ENCRYPTION_KEY has changed, and it must be entered again."),
    options: ChannelOptionsSchema,
    ...Flags.shape,
    createdAt: Time,
    lastResult: z.object({ ok: z.boolean(), at: Time, error: z.string().nullable() }).nullable(),
    failingSince: Time.nullable(),
    secret: z.string().nullable().describe("A webhook's signing secret, in the one reply that follows its making."),
  })
  .openapi("Channel");
export type ChannelJson = z.infer<typeof ChannelSchema>;

export const ChannelTypeSchema = z.object({
  type: z.enum(CHANNEL_TYPES),
  name: z.string(),
  steps: z.array(z.string()),
  target: z.object({ label: z.string(), placeholder: z.string() }),
  options: z.array(
    z.object({
      key: z.string(),
      label: z.string(),
      help: z.string(),
      secret: z.boolean().optional(),
      required: z.boolean().optional(),
      multiline: z.boolean().optional(),
    }),
  ),
});
export type ChannelTypeJson = z.infer<typeof ChannelTypeSchema>;

export async function presentChannel(channel: Channel, env: Env): Promise<ChannelJson> {
  const { id, type, label, enabled, isDefault, systemAlerts, digest, standing } = channel;
  const config = await configOf(channel, env);
  const { last, failingSince = null } = standing;
  return {
    id,
    type,
    ...(config ? maskChannel(type, config) : { target: null, options: {} }),
    label,
    enabled,
    default: isDefault,
    systemAlerts,
    digest,
    createdAt: iso(channel.createdAt),
    lastResult: last ? { ok: last.error === null, at: iso(last.at), error: last.error } : null,
    failingSince: iso(failingSince),
    secret: null,
  };
}
