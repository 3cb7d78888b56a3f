// What the routes that add and edit domains have in common.

import type { Channel } from "../store/channels.ts";
import type { Edited } from "../watchlist/edit.ts";
import { ApiError, invalid } from "./errors.ts";

export function defaultChannelsOf(channels: Channel[]): string[] {
  return channels.filter(({ isDefault }) => isDefault).map(({ id }) => id);
}

export function unknownChannelIn(ids: string[] | undefined, channels: Channel[]): string | null {
  const unknown = ids?.find((id) => !channels.some((channel) => channel.id === id));
  return unknown === undefined ? null : `There is no channel with the id "${unknown}". GET /channels lists them.`;
}

export function checkChannels(ids: string[] | undefined, channels: Channel[]): void {
  const message = unknownChannelIn(ids, channels);
  if (message) throw invalid("channels", message);
}

/** Throws if the edit was refused. */
export function countChanged(result: Edited): number {
  if (result.ok) return result.changed;
  throw new ApiError(400, `${result.limit}_exceeded`, result.message);
}
