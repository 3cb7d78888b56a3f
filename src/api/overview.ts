import { createRoute, z } from "@hono/zod-openapi";
import { PURPOSES, REASONS, STATUSES } from "../lifecycle/status.ts";
import { DAY, iso, MINUTE } from "../lifecycle/time.ts";
import type { RegistryMemory } from "../registry/memory.ts";
import { allowanceOf } from "../registry/pace.ts";
import { countWhere, readCensus } from "../store/census.ts";
import type { Channel } from "../store/channels.ts";
import type { Db } from "../store/db.ts";
import { countOutbox } from "../store/deliveries.ts";
import type { Domain } from "../store/domain-row.ts";
import { readOutlook } from "../store/domains.ts";
import { readDue } from "../store/due.ts";
import { listDrops } from "../store/events.ts";
import { type Progress, readMemory, readProgress } from "../store/runner.ts";
import { readUsage } from "../store/usage.ts";
import { watchlistOf } from "./middleware.ts";
import { createRouter, jsonReply, Time } from "./route.ts";
import { BudgetSchema, presentBudget } from "./schemas/budget.ts";
import { DomainSchema, presentDomain, readSurroundings } from "./schemas/domain.ts";
import { EventSchema } from "./schemas/event.ts";

export const overview = createRouter();

const tags = ["Dropwatch"];

/** The dashboard asks every minute, so each list is short. */
const LISTED = 20;
const STOPPED_AFTER = 10 * MINUTE;
/** Cloudflare takes up to this long to start a new cron. */
const STARTING_FOR = 15 * MINUTE;

const RUN_STATES = ["ok", "starting", "stopped"] as const;

async function runStateOf(db: Db, { finishedAt }: Progress, now: number): Promise<(typeof RUN_STATES)[number]> {
  if (finishedAt !== null) return now - finishedAt > STOPPED_AFTER ? "stopped" : "ok";
  const [waiting] = await readDue(db, [{ queue: "catchUp", limit: 1 }], now - STARTING_FOR);
  return waiting?.length ? "stopped" : "starting";
}

const HealthSchema = z.object({ status: z.enum(RUN_STATES), lastRunAt: Time.nullable() });

overview.openapi(
  createRoute({
    tags,
    method: "get",
    path: "/health",
    summary: "Say whether runs are happening",
    "x-access": "public",
    responses: {
      200: jsonReply("A run has finished in the last ten minutes, or the first is still to come.", HealthSchema),
      503: jsonReply("Runs have stopped.", HealthSchema),
    },
  }),
  async (c) => {
    const progress = await readProgress(c.var.db);
    const body = { status: await runStateOf(c.var.db, progress, Date.now()), lastRunAt: iso(progress.finishedAt) };
    return body.status === "stopped" ? c.json(body, 503) : c.json(body, 200);
  },
);

const WarningSchema = z.object({
  kind: z.enum(["cron", "paused", "channel", "deliveries", "registry", "noChannel", "checkFailing", "budget"]),
  subject: z.string().nullable().describe("The channel's id, or the registry's host."),
  message: z.string(),
});
type Warning = z.infer<typeof WarningSchema>;

const OverviewSchema = z
  .object({
    now: Time,
    runs: HealthSchema,
    pausedAll: z.boolean(),
    counts: z.object({
      names: z.int(),
      channels: z.int(),
      byStatus: z.record(z.enum(STATUSES), z.int()),
      byPurpose: z.record(z.enum(PURPOSES), z.int()),
      withFindings: z.int(),
    }),
    freed: z.array(EventSchema).describe("Names that dropped or changed hands in the last week."),
    drops: z.array(DomainSchema).describe("The soonest."),
    expiries: z.array(DomainSchema).describe("Names to renew within 60 days."),
    troubled: z.array(DomainSchema).describe("Names with findings, an unconfirmed renewal, or a failing check."),
    warnings: z.array(WarningSchema).describe("What is wrong with Dropwatch itself."),
    budget: BudgetSchema,
  })
  .openapi("Overview");
export type Overview = Omit<z.infer<typeof OverviewSchema>, "freed"> & { freed: Awaited<ReturnType<typeof listDrops>> };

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
    if (outage && outage.lastAt - outage.since >= STOPPED_AFTER) {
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

overview.openapi(
  createRoute({
    tags,
    method: "get",
    path: "/overview",
    summary: "Show what needs attention",
    "x-access": "viewer",
    responses: {
      200: jsonReply(`Counts for the whole watchlist, and up to ${LISTED} entries in each list.`, OverviewSchema),
    },
  }),
  async (c) => {
    const [{ db }, now] = [c.var, Date.now()];
    const [{ settings, limits }, surroundings, census, usage, memory, outbox, freed, outlook, near] = await Promise.all(
      [
        watchlistOf(c),
        readSurroundings(db),
        readCensus(db, ["lane", "health", "status", "purpose", "channels", "problems"]),
        readUsage(db, now),
        readMemory(db),
        countOutbox(db, LISTED),
        listDrops(db, now - 7 * DAY, LISTED),
        readOutlook(db, {}, { limit: LISTED, lists: ["drops", "troubled"] }),
        readOutlook(db, {}, { limit: LISTED, until: now + 60 * DAY, lists: ["renewals"] }),
      ],
    );
    const { channels, progress } = surroundings;
    const status = await runStateOf(db, progress, now);
    const budget = presentBudget(census, usage, limits, progress.catchingUp);
    const unheard = countWhere(
      census.channels,
      (ids) => !channels.some(({ id, enabled }) => enabled && ids.includes(id)),
    );
    const failing = countWhere(census.problems, (problems) => problems.includes("checkFailing"));
    const undelivered = `${counted(outbox.failed, "alert", "alerts")}${outbox.failed === LISTED ? " or more" : ""}`;
    const present = (domains: Domain[]) => domains.map((domain) => presentDomain(domain, surroundings));
    const tally = <Key extends string>(keys: readonly Key[], counts: Map<string, number>) =>
      Object.fromEntries(keys.map((key) => [key, counts.get(key) ?? 0])) as Record<Key, number>;
    return c.json({
      now: iso(now),
      runs: { status, lastRunAt: iso(progress.finishedAt) },
      pausedAll: settings.pausedAll,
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
      warnings: [
        ...warning(
          "cron",
          status === "stopped" &&
            "Runs have stopped, so nothing is being checked. Look at the Worker's cron trigger and log.",
        ),
        ...warning("paused", settings.pausedAll && "All checks are paused."),
        ...channels.flatMap(channelWarnings),
        ...warning("deliveries", outbox.failed > 0 && `${undelivered} could not be delivered, and can be sent again.`),
        ...(memory.registries ? registryWarnings(memory.registries, now) : []),
        ...warning(
          "noChannel",
          unheard > 0 && `${counted(unheard, "name has", "names have")} no enabled channel, so nobody would be told.`,
        ),
        ...warning("checkFailing", failing > 0 && `${counted(failing, "name", "names")} could not be checked.`),
        ...warning("budget", budget.shortage),
      ],
      budget,
    });
  },
);
