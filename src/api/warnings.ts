// What is wrong with Dropwatch itself, in words.

import { z } from "@hono/zod-openapi";
import { REASONS } from "../lifecycle/status.ts";
import { MINUTE } from "../lifecycle/time.ts";
import type { RegistryMemory } from "../registry/memory.ts";
import { allowanceOf } from "../registry/pace.ts";
import { type Census, countWhere } from "../store/census.ts";
import type { Channel } from "../store/channels.ts";
import type { RunState } from "./liveness.ts";
import type { Budget } from "./schemas/budget.ts";

/** Counting reads rows, so it stops here. */
export const COUNTED_DELIVERIES = 20;
const OUTAGE_SHOWN_AFTER = 10 * MINUTE;

export const WarningSchema = z.object({
  kind: z.enum(["cron", "paused", "channel", "deliveries", "registry", "noChannel", "checkFailing", "budget"]),
  subject: z.string().nullable().describe("The channel's id, or the registry's host."),
  message: z.string(),
});
type Warning = z.infer<typeof WarningSchema>;

interface Situation {
  status: RunState;
  pausedAll: boolean;
  channels: Channel[];
  outbox: { failed: number };
  registries: RegistryMemory;
  census: Census<"channels" | "problems">;
  budget: Budget;
}

export function warningsOf(situation: Situation, now: number): Warning[] {
  const { status, pausedAll, channels, outbox, registries, census, budget } = situation;
  const unheard = countWhere(
    census.channels,
    (ids) => !channels.some(({ id, enabled }) => enabled && ids.includes(id)),
  );
  const failing = countWhere(census.problems, (problems) => problems.includes("checkFailing"));
  const undelivered = `${counted(outbox.failed, "alert", "alerts")}${outbox.failed === COUNTED_DELIVERIES ? " or more" : ""}`;
  const stopped = "Runs have stopped, so nothing is being checked. Look at the Worker's cron trigger and log.";
  const untold = `${counted(unheard, "name has", "names have")} no enabled channel, so nobody would be told.`;
  return [
    ...warning("cron", status === "stopped" && stopped),
    ...warning("paused", pausedAll && "All checks are paused."),
    ...channels.flatMap(channelWarnings),
    ...warning("deliveries", outbox.failed > 0 && `${undelivered} could not be delivered, and can be sent again.`),
    ...registryWarnings(registries, now),
    ...warning("noChannel", unheard > 0 && untold),
    ...warning("checkFailing", failing > 0 && `${counted(failing, "name", "names")} could not be checked.`),
    ...warning("budget", budget.shortage),
  ];
}

const counted = (count: number, one: string, many: string) => (count === 1 ? `1 ${one}` : `${count} ${many}`);

function warning(kind: Warning["kind"], message: string | null | false, subject: string | null = null): Warning[] {
  return message ? [{ kind, subject, message }] : [];
}

function channelWarnings({ id, label, type, enabled, standing }: Channel): Warning[] {
  const state = enabled ? "is failing" : "is disabled after failing";
  return warning(
    "channel",
    !!standing.last?.error && `The channel ${label ?? type} ${state}: ${standing.last.error}`,
    id,
  );
}

function registryWarnings({ paces, outages }: RegistryMemory, now: number): Warning[] {
  return [...new Set([...Object.keys(paces), ...Object.keys(outages)])].flatMap((host) => {
    const [pace, outage] = [paces[host], outages[host]];
    if (outage && outage.lastAt - outage.since >= OUTAGE_SHOWN_AFTER) {
      return warning(
        "registry",
        `${host} has given no answer for ${Math.round((now - outage.since) / MINUTE)} minutes. ${REASONS[outage.reason]}`,
        host,
      );
    }
    if (pace?.pausedFor && now < pace.pausedUntil) {
      return warning(
        "registry",
        `${host} is left alone for ${Math.ceil((pace.pausedUntil - now) / MINUTE)} min. ${REASONS[pace.pausedFor]}`,
        host,
      );
    }
    const allowance = pace ? allowanceOf(pace, now) : null;
    return warning(
      "registry",
      allowance !== null && `${host} pushed back, and gets ${allowance} look-ups a minute for now.`,
      host,
    );
  });
}
