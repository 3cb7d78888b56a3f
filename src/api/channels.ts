import { createRoute, z } from "@hono/zod-openapi";
import type { Context } from "hono";
import type { SendResult } from "../alerts/channel.ts";
import {
  CHANNEL_HELP,
  CHANNEL_TYPES,
  type ChannelInput,
  composeMessages,
  prepareChannel,
} from "../alerts/channels/index.ts";
import { standingAfter, UNREADABLE } from "../alerts/outbox.ts";
import { eventOf } from "../alerts/raise.ts";
import { createOutbound } from "../net/outbound.ts";
import { nextDigestAt } from "../run/digest.ts";
import * as store from "../store/channels.ts";
import { hurryDeliveries } from "../store/deliveries.ts";
import { newId } from "../store/ids.ts";
import { readSettings, saveSetting } from "../store/settings.ts";
import { invalid, notFound } from "./errors.ts";
import { auditTarget } from "./guard/audit.ts";
import { type ApiEnv, createRouter, jsonBody, jsonReply, pageOf } from "./route.ts";
import { ChannelChanges, ChannelSchema, ChannelTypeSchema, NewChannel, presentChannel } from "./schemas/channel.ts";

export const channels = createRouter();

/** Every run reads all of them. */
const MAX_CHANNELS = 200;

const tags = ["Channels"];
const params = z.object({ id: z.string().max(64) });

const nameOf = ({ id, type, label }: store.Channel) => `${label ?? type} (${id})`;

async function channelAt(c: Context<ApiEnv>, id: string): Promise<store.Channel> {
  const channel = (await store.readChannels(c.var.db)).find((channel) => channel.id === id);
  if (!channel) throw notFound("There is no such channel.");
  auditTarget(c, nameOf(channel));
  return channel;
}

async function prepare(c: Context<ApiEnv>, id: string, input: ChannelInput) {
  const settings = await readSettings(c.var.db, c.env);
  const prepared = prepareChannel(input, settings);
  if (!prepared.ok) throw invalid(prepared.field, prepared.message);
  const sealedConfig = await store.sealConfig(id, prepared.config, c.env);
  // A run has no request to learn the dashboard's address from.
  if (!settings.dashboardUrl) await saveSetting(c.var.db, c.env, "dashboardUrl", new URL(c.req.url).origin);
  return { fields: { type: prepared.type, sealedConfig }, secret: prepared.revealOnce?.secret ?? null };
}

channels.openapi(
  createRoute({
    tags,
    method: "get",
    path: "/channels",
    summary: "List channels",
    "x-access": "viewer",
    responses: { 200: jsonReply("Every channel, with its target masked.", pageOf(ChannelSchema)) },
  }),
  async (c) => {
    const items = await Promise.all(
      (await store.readChannels(c.var.db)).map((channel) => presentChannel(channel, c.env)),
    );
    return c.json({ items, nextCursor: null });
  },
);

channels.openapi(
  createRoute({
    tags,
    method: "get",
    path: "/channels/types",
    summary: "List channel types",
    "x-access": "viewer",
    responses: { 200: jsonReply("Each type, with how to set it up.", pageOf(ChannelTypeSchema)) },
  }),
  (c) => c.json({ items: CHANNEL_TYPES.map((type) => ({ type, ...CHANNEL_HELP[type] })), nextCursor: null }),
);

channels.openapi(
  createRoute({
    tags,
    method: "post",
    path: "/channels",
    summary: "Add a channel",
    request: { body: jsonBody(NewChannel) },
    responses: { 201: jsonReply("The channel. A webhook's signing secret is shown this once.", ChannelSchema) },
  }),
  async (c) => {
    const {
      type,
      target,
      options,
      label = null,
      enabled = true,
      systemAlerts = true,
      digest = null,
      ...rest
    } = c.req.valid("json");
    if ((await store.readChannels(c.var.db)).length >= MAX_CHANNELS) {
      throw invalid("type", `There can be at most ${MAX_CHANNELS} channels. Delete one first.`);
    }
    const [id, createdAt] = [newId(), Date.now()];
    const { fields, secret } = await prepare(c, id, { type, target, options });
    const flags = { enabled, systemAlerts, isDefault: rest.default ?? false };
    const channel = {
      id,
      label,
      createdAt,
      digest,
      digestAt: digest && nextDigestAt(digest, createdAt),
      standing: {},
      ...flags,
      ...fields,
    };
    await store.saveChannel(c.var.db, channel);
    auditTarget(c, nameOf(channel));
    return c.json({ ...(await presentChannel(channel, c.env)), secret }, 201);
  },
);

channels.openapi(
  createRoute({
    tags,
    method: "patch",
    path: "/channels/{id}",
    summary: "Change a channel",
    description: "Options that are left out keep their values. An empty one is removed.",
    request: { params, body: jsonBody(ChannelChanges) },
    responses: { 200: jsonReply("The channel.", ChannelSchema) },
  }),
  async (c) => {
    const known = await channelAt(c, c.req.valid("param").id);
    const { target, options, default: isDefault = known.isDefault, ...changes } = c.req.valid("json");
    const channel = { ...known, ...changes, isDefault };
    let secret: string | null = null;
    if (target !== undefined || options) {
      const config = await store.configOf(known, c.env);
      const input = {
        type: known.type,
        target: target ?? config?.target ?? "",
        options: { ...config?.options, ...options },
      };
      const prepared = await prepare(c, known.id, input);
      Object.assign(channel, prepared.fields);
      secret = prepared.secret;
    }
    const isFreshStart = channel.sealedConfig !== known.sealedConfig || (channel.enabled && !known.enabled);
    if (isFreshStart) channel.standing = {};
    if (channel.digest !== known.digest) channel.digestAt = channel.digest && nextDigestAt(channel.digest, Date.now());
    await store.saveChannel(c.var.db, channel);
    if (isFreshStart) await c.var.db.all(hurryDeliveries(channel.id));
    return c.json({ ...(await presentChannel(channel, c.env)), secret });
  },
);

channels.openapi(
  createRoute({
    tags,
    method: "delete",
    path: "/channels/{id}",
    summary: "Delete a channel",
    request: { params },
    responses: { 204: { description: "Alerts that were waiting for it are marked as failed." } },
  }),
  async (c) => {
    await store.deleteChannel(c.var.db, (await channelAt(c, c.req.valid("param").id)).id);
    return c.body(null, 204);
  },
);

channels.openapi(
  createRoute({
    tags,
    method: "post",
    path: "/channels/{id}/test",
    summary: "Send a test message",
    request: { params },
    responses: {
      200: jsonReply("Whether the receiver accepted it.", z.object({ ok: z.boolean(), error: z.string().nullable() })),
    },
  }),
  async (c) => {
    const [{ db }, { env }] = [c.var, c];
    const [channel, settings] = await Promise.all([channelAt(c, c.req.valid("param").id), readSettings(db, env)]);
    const config = await store.configOf(channel, env);
    const event = eventOf({ event: "test", details: {} }, Date.now());
    const [message] = config
      ? composeMessages(channel.type, config, [event], { env, settings, outbound: createOutbound() })
      : [];
    const result: SendResult = (await message?.send()) ?? UNREADABLE;
    const standing = store.saveStanding(channel, standingAfter(channel.standing, result, Date.now()));
    await db.batch(result.ok ? [standing, hurryDeliveries(channel.id)] : [standing]);
    return c.json({ ok: result.ok, error: result.ok ? null : result.error });
  },
);
