import { tldOf } from "../names/normalise.ts";
import type { Watched } from "./domain.ts";
import { stagesOf } from "./stages.ts";
import { holdsOf } from "./status.ts";
import { DAY, HOUR, MINUTE } from "./time.ts";

/** The lanes of names with no fixed cadence, and the minutes between their checks before the budget has its say. */
export const LIFE_CYCLE_LANES = {
  imminent: 1,
  youngHold: 2,
  justFreed: 5,
  pendingDelete: 15,
  hourly: 60,
  sixHourly: 360,
  quiet: 1440,
} as const;

export type LifeCycleLane = keyof typeof LIFE_CYCLE_LANES;

/** Names that share a cadence. A fixed cadence is its own lane, named by its minutes; `idle` is never checked. */
export type Lane = LifeCycleLane | `${number}` | "idle";

export function isLifeCycleLane(lane: Lane): lane is LifeCycleLane {
  return lane in LIFE_CYCLE_LANES;
}

export function isFixedLane(lane: Lane): lane is `${number}` {
  return lane !== "idle" && !isLifeCycleLane(lane);
}

export function basePeriodOf(lane: Lane): number {
  if (lane === "idle") return Number.POSITIVE_INFINITY;
  return isLifeCycleLane(lane) ? LIFE_CYCLE_LANES[lane] : Number(lane);
}

export function laneOf(domain: Watched, now: number): Lane {
  const { paused, cadenceMinutes } = domain.settings;
  if (paused || domain.provider) return "idle";
  return cadenceMinutes === null ? lifeCycleLaneOf(domain, now) : `${cadenceMinutes}`;
}

/** Two hours, and one lap of the lane that the name is leaving. */
const LEAD = 2 * HOUR + LIFE_CYCLE_LANES.pendingDelete * MINUTE;

/** A name this far past its window is stuck, as disputed names are for months. It must not hold a minute for ever. */
const STUCK_AFTER = 14 * DAY;

function lifeCycleLaneOf({ knowledge, registrable }: Watched, now: number): LifeCycleLane {
  const { status, statusSince, statusAfter, registration, forecast } = knowledge;
  const isNear = !forecast || (now >= forecast.earliest - LEAD && now < forecast.latest + STUCK_AFTER);
  switch (status) {
    case "pendingDelete":
      return isNear ? "imminent" : "pendingDelete";
    case "redemptionPeriod": {
      const [lastStageDays] = stagesOf(tldOf(registrable)).pendingDelete;
      // Some registries release a name straight from redemption.
      const isNarrow = forecast && forecast.latest - forecast.earliest <= 3 * DAY;
      if (lastStageDays === 0 && isNear) return isNarrow ? "imminent" : "pendingDelete";
      return forecast && now >= forecast.earliest - (lastStageDays + 2.25) * DAY ? "hourly" : "sixHourly";
    }
    case "available":
      return statusAfter !== null && now - (statusSince ?? 0) < DAY ? "justFreed" : "sixHourly";
    case "registered": {
      const isYoung = now - (registration?.createdAt ?? 0) < 7 * DAY;
      if (holdsOf(registration).length) return isYoung ? "youngHold" : "hourly";
      const left = (registration?.expiresAt ?? Number.POSITIVE_INFINITY) - now;
      if (left <= 0) return "hourly";
      return left <= 30 * DAY ? "sixHourly" : "quiet";
    }
    default:
      return "quiet";
  }
}
