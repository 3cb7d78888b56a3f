import { createRoute, z } from "@hono/zod-openapi";
import { PURPOSES, STATUSES } from "../lifecycle/status.ts";
import { DAY, iso } from "../lifecycle/time.ts";
import { countWhere, readCensus } from "../store/census.ts";
import { countOutbox } from "../store/deliveries.ts";
import type { Domain } from "../store/domain-row.ts";
import { readOutlook } from "../store/domains.ts";
import { listDrops } from "../store/events.ts";
import { readUsage } from "../store/usage.ts";
import { RunsSchema, runStateOf } from "./liveness.ts";
import { inRunner } from "./middleware.ts";
import { createRouter, jsonReply, Time } from "./route.ts";
import { BudgetSchema, presentBudget } from "./schemas/budget.ts";
import { DomainSchema, presentDomain, readSurroundings } from "./schemas/domain.ts";
import { EventSchema } from "./schemas/event.ts";
import { COUNTED_DELIVERIES, WarningSchema, warningsOf } from "./warnings.ts";

export const overview = createRouter();

/** The dashboard asks every minute, so each list is short. */
const LISTED = 20;

const OverviewSchema = z
  .object({
    now: Time,
    runs: RunsSchema,
    pausedAll: z.boolean(),
    counts: z.object({
      names: z.int(),
      channels: z.int(),
      byStatus: z.record(z.enum(STATUSES), z.int()),
      byPurpose: z.record(z.enum(PURPOSES), z.int()),
      withFindings: z.int(),
    }),
    freed: z
      .array(EventSchema)
      .describe("Names that dropped or changed hands in the last week. Some may be taken again by now."),
    drops: z.array(DomainSchema).describe("The soonest."),
    expiries: z.array(DomainSchema).describe("Names to renew within 60 days."),
    troubled: z.array(DomainSchema).describe("Names with findings, an unconfirmed renewal, or a failing check."),
    warnings: z.array(WarningSchema).describe("What is wrong with Dropwatch itself."),
    budget: BudgetSchema,
  })
  .openapi("Overview");
export type Overview = Omit<z.infer<typeof OverviewSchema>, "freed"> & { freed: Awaited<ReturnType<typeof listDrops>> };

overview.openapi(
  createRoute({
    tags: ["Dropwatch"],
    method: "get",
    path: "/overview",
    summary: "Show what needs attention",
    middleware: [inRunner],
    "x-access": "viewer",
    responses: {
      200: jsonReply(`Counts for the whole watchlist, and up to ${LISTED} entries in each list.`, OverviewSchema),
    },
  }),
  async (c) => {
    const { db, limits, memory, startedAt: now } = c.var.runner;
    const [surroundings, census, usage, outbox, freed, outlook, near] = await Promise.all([
      readSurroundings(db, c.env),
      readCensus(db, ["lane", "health", "status", "purpose", "channels", "problems"]),
      readUsage(db, now),
      countOutbox(db, COUNTED_DELIVERIES),
      listDrops(db, now - 7 * DAY, LISTED),
      readOutlook(db, {}, { limit: LISTED, lists: ["drops", "troubled"] }),
      readOutlook(db, {}, { limit: LISTED, until: now + 60 * DAY, lists: ["renewals"] }),
    ]);
    const { channels, progress, pausedAll } = surroundings;
    const status = await runStateOf(db, progress, now);
    const budget = presentBudget(census, usage, limits, progress.catchingUp);
    const present = (domains: Domain[]) => domains.map((domain) => presentDomain(domain, surroundings));
    const tally = <Key extends string>(keys: readonly Key[], counts: Map<string, number>) =>
      Object.fromEntries(keys.map((key) => [key, counts.get(key) ?? 0])) as Record<Key, number>;
    return c.json({
      now: iso(now),
      runs: { status, lastRunAt: iso(progress.finishedAt) },
      pausedAll,
      counts: {
        names: budget.names,
        channels: channels.length,
        byStatus: tally(STATUSES, census.status),
        byPurpose: tally(PURPOSES, census.purpose),
        withFindings: countWhere(census.problems, (problems) => problems.includes("findings")),
      },
      freed,
      drops: present(outlook.drops),
      expiries: present(near.renewals),
      troubled: present(outlook.troubled),
      warnings: warningsOf({ status, pausedAll, channels, outbox, registries: memory.registries, census, budget }, now),
      budget,
    });
  },
);
