import type { ChannelConfig } from "../alerts/channel.ts";
import type { ChannelType } from "../alerts/channels/index.ts";
import type { Env } from "../env.ts";
import { type Db, raw, type Statement, sql } from "./db.ts";
import { abandonDeliveries } from "./deliveries.ts";
import { seal, unseal } from "./sealed.ts";

export const DIGEST_PERIODS = ["daily", "weekly"] as const;
export type DigestPeriod = (typeof DIGEST_PERIODS)[number];

/** How a channel has been doing. */
export interface Standing {
  last?: { at: number; error: string | null };
  failingSince?: number;
  /** Whether `channelFailing` has been raised for the present failure. */
  reported?: boolean;
  /** The receiver asked to be left alone until then. */
  pausedUntil?: number;
  /** The receiver said that the target no longer exists. The channel is disabled, but its alerts are kept for it. */
  gone?: boolean;
}

export interface Channel {
  id: string;
  type: ChannelType;
  label: string | null;
  sealedConfig: string;
  enabled: boolean;
  isDefault: boolean;
  systemAlerts: boolean;
  digest: DigestPeriod | null;
  digestAt: number | null;
  createdAt: number;
  standing: Standing;
}

const COLUMNS = raw(`
  id, type, label, config AS sealedConfig, enabled, is_default AS isDefault, system_alerts AS systemAlerts, digest,
  digest_at AS digestAt, created_at AS createdAt, standing`);

function fromRow<Row extends Channel>(row: Row): Row {
  const { enabled, isDefault, systemAlerts, standing } = row;
  const flags = { enabled: !!enabled, isDefault: !!isDefault, systemAlerts: !!systemAlerts };
  return { ...row, ...flags, standing: JSON.parse(String(standing)) };
}

export async function readChannels(db: Db): Promise<Channel[]> {
  return (await db.all<Channel>(sql`SELECT ${COLUMNS} FROM channels ORDER BY id`)).map(fromRow);
}

/** The enabled channels, each with the number of deliveries that are due, counted up to `limit`. */
export async function readBacklogs(db: Db, now: number, limit: number): Promise<(Channel & { due: number })[]> {
  const rows = await db.all<Channel & { due: number }>(sql`
    SELECT ${COLUMNS}, (SELECT count(*) FROM (
      SELECT 1 FROM deliveries WHERE state = 'pending' AND channel_id = channels.id AND next_attempt_at <= ${now} LIMIT ${limit}
    )) AS due FROM channels WHERE enabled`);
  return rows.map(fromRow);
}

export function sealConfig(id: string, config: ChannelConfig, env: Env): Promise<string> {
  return seal(JSON.stringify(config), id, env.ENCRYPTION_KEY);
}

/** `null` when ENCRYPTION_KEY is not the key that the channel was saved with. */
export async function configOf({ id, sealedConfig }: Channel, env: Env): Promise<ChannelConfig | null> {
  const text = await unseal(sealedConfig, id, env.ENCRYPTION_KEY);
  return text === null ? null : JSON.parse(text);
}

export async function saveChannel(db: Db, channel: Channel): Promise<void> {
  const { id, type, label, sealedConfig, enabled, isDefault, systemAlerts, digest, digestAt, createdAt } = channel;
  await db.all(sql`
    REPLACE INTO channels VALUES (${id}, ${type}, ${label}, ${sealedConfig}, ${enabled}, ${isDefault}, ${systemAlerts},
      ${digest}, ${digestAt}, ${createdAt}, ${JSON.stringify(channel.standing)})`);
}

/** Changes nothing if the target has been replaced since `channel` was read: the result was about the old one. */
export function saveStanding(channel: Channel, standing: Standing): Statement {
  return sql`
    UPDATE channels SET standing = ${JSON.stringify(standing)}, enabled = enabled AND NOT ${standing.gone ?? false}
    WHERE id = ${channel.id} AND config = ${channel.sealedConfig}`;
}

export function saveDigestTime(id: string, digestAt: number): Statement {
  return sql`UPDATE channels SET digest_at = ${digestAt} WHERE id = ${id} AND digest IS NOT NULL`;
}

/** Domains keep the id, which is ignored from now on: taking it out would cost a written row for each. */
export async function deleteChannel(db: Db, id: string): Promise<void> {
  await db.batch([abandonDeliveries(id, "The channel was deleted."), sql`DELETE FROM channels WHERE id = ${id}`]);
}
