import { z } from "@hono/zod-openapi";
import { HEALTH_COST } from "../../health/check.ts";
import { basePeriodOf } from "../../lifecycle/cadence.ts";
import { countWhere } from "../../store/census.ts";
import type { Usage } from "../../store/usage.ts";
import {
  type Demand,
  fixedRate,
  healthRate,
  lanesOf,
  lookupRate,
  periodOf,
  quietPeriodFor,
  sheddingOf,
  shortageOf,
  spareRows,
} from "../../watchlist/budget.ts";
import type { Limits } from "../../watchlist/limits.ts";

const Rate = z.number();

export const BudgetSchema = z
  .object({
    plan: z.enum(["free", "paid"]),
    names: z.int(),
    capacityPerMinute: Rate.describe("Look-ups a minute that the plan allows."),
    neededPerMinute: Rate.describe("What the watchlist needs at its usual cadences, health included."),
    plannedPerMinute: Rate.describe("What it gets, after cadences were shortened or stretched."),
    fixedPerMinute: Rate.describe("The part that fixed cadences take. It cannot pass the capacity."),
    healthPerMinute: Rate.describe("The part that scheduled health checks take."),
    percent: z.int().describe("`neededPerMinute` as a share of the capacity."),
    quietCadenceMinutes: z.int(),
    shortage: z.string().nullable().describe("Why some checks are stretched or waiting."),
    lanes: z.array(z.object({ lane: z.string(), names: z.int(), everyMinutes: z.int(), usualMinutes: z.int() })),
    roomFor: z
      .array(z.object({ cadenceMinutes: z.int(), names: z.int(), ownNamesWithHealth: z.int() }))
      .describe("How many more names fit at some fixed cadences."),
    today: z.object({
      runs: z.int(),
      lookups: z.int(),
      healthChecks: z.int(),
      subrequests: z.int(),
      rowsRead: z.int(),
      rowsReadLimit: z.int().nullable(),
      rowsWritten: z.int(),
      rowsWrittenLimit: z.int().nullable(),
      rowsSpare: z.int().nullable().describe("What imports and edits may still write."),
    }),
  })
  .openapi("Budget");
export type Budget = z.infer<typeof BudgetSchema>;

const round = (rate: number) => Number(rate.toFixed(2));

export function presentBudget(demand: Demand, usage: Usage, limits: Limits, catchingUp: boolean = false): Budget {
  const now = Date.now();
  const [quietPeriod, health, fixed] = [
    quietPeriodFor(demand, limits, catchingUp),
    healthRate(demand),
    fixedRate(demand),
  ];
  const needed = lookupRate(demand, basePeriodOf("quiet")) + health;
  const room = (cadenceMinutes: number, cost: number) =>
    Math.max(0, Math.floor(((limits.lookups - fixed) * cadenceMinutes) / cost + 1e-6));
  return {
    plan: limits.plan,
    names: countWhere(demand.lane),
    capacityPerMinute: limits.lookups,
    neededPerMinute: round(needed),
    plannedPerMinute: round(Math.min(limits.lookups, lookupRate(demand, quietPeriod) + health)),
    fixedPerMinute: round(fixed),
    healthPerMinute: round(health),
    percent: Math.round((100 * needed) / limits.lookups),
    quietCadenceMinutes: quietPeriod,
    shortage: shortageOf(demand, quietPeriod, sheddingOf(demand, usage.rowsWritten, limits, now), limits),
    lanes: lanesOf(demand)
      .map(([lane, names]) => ({
        lane,
        names,
        everyMinutes: periodOf(lane, quietPeriod),
        usualMinutes: basePeriodOf(lane),
      }))
      .sort((a, b) => a.usualMinutes - b.usualMinutes),
    roomFor: [1, 5, 15, 60].map((cadenceMinutes) => ({
      cadenceMinutes,
      names: room(cadenceMinutes, 1),
      ownNamesWithHealth: room(cadenceMinutes, HEALTH_COST.own),
    })),
    today: {
      ...usage,
      rowsReadLimit: limits.rowsRead,
      rowsWrittenLimit: limits.rowsWritten,
      rowsSpare: limits.rowsWritten && spareRows(demand, usage.rowsWritten, limits, now),
    },
  };
}
