import type { Channel } from "../store/channels.ts";
import type { Domain } from "../store/domain-row.ts";
import type { RunContext } from "./context.ts";
import { allowanceOf } from "./deliver.ts";

/** One run's subrequests, while they are being shared out. */
export interface Purse {
  hasRoom(): boolean;
  /** Pays for a domain's look-up. */
  spend(domain: Domain): void;
  /** What is kept for deliveries and the heartbeat. */
  reserved(): number;
}

type Backlog = Channel & { due: number };

/** Subrequests for control names, fallbacks and IANA's list, which cannot be foreseen. */
const SLACK = 4;
/** A burst of confirmations keeps this many subrequests for each channel; the rest of its alerts follow next run. */
const BURST_DELIVERIES = 8;

/** Deliveries come first: those that are due, and those that a confirmation is about to cause. */
export function createPurse(
  { limits, settings, startedAt }: RunContext,
  channels: Backlog[],
  forHealth: number,
): Purse {
  const expected = new Map<string, number>();
  const messagesOf = (channel: Backlog) =>
    Math.min(allowanceOf(channel, startedAt), channel.due + Math.min(BURST_DELIVERIES, expected.get(channel.id) ?? 0));
  const reserve = () =>
    Math.min(
      limits.deliveries,
      channels.reduce((total, channel) => total + messagesOf(channel), 0),
    ) + (settings.heartbeatUrl ? 1 : 0);
  let [lookups, reserved] = [0, reserve()];

  return {
    reserved: () => reserved,
    hasRoom: () =>
      lookups < Math.min(limits.lookups, limits.subrequests * limits.runners - SLACK - forHealth - reserved),
    spend({ knowledge, settings }) {
      lookups++;
      if (!knowledge.sighting) return;
      for (const id of settings.channels) expected.set(id, (expected.get(id) ?? 0) + 1);
      reserved = reserve();
    },
  };
}
