import { createRoute, z } from "@hono/zod-openapi";
import { expiryOf } from "../../lifecycle/domain.ts";
import { STATUSES } from "../../lifecycle/status.ts";
import { MINUTE, SECOND } from "../../lifecycle/time.ts";
import type { Context } from "../../run/context.ts";
import { readCensus } from "../../store/census.ts";
import { countOutbox } from "../../store/deliveries.ts";
import type { Domain } from "../../store/domain-row.ts";
import { readOutlook } from "../../store/domains.ts";
import { readProgress } from "../../store/runner.ts";
import { readUsage } from "../../store/usage.ts";
import { inRunner } from "../middleware.ts";
import { readingMuch } from "../quota.ts";
import { createRouter } from "../route.ts";
import { presentBudget } from "../schemas/budget.ts";

export const metrics = createRouter();

const MAX_DOMAINS = 5000;
const MAX_OUTBOX = 100;
/** Scraping may read this many domains a minute. A longer list is kept for longer between readings. */
const DOMAINS_A_MINUTE = 100;

type Sample = [labels: Record<string, string>, value: number | null | undefined, suffix?: string];

function family(name: string, type: string, help: string, samples: Sample[]): string {
  const escaped = (text: string) => text.replace(/["\\]/g, "\\$&").replace(/\n/g, "\\n");
  const lines = samples.flatMap(([labels, value, suffix = ""]) => {
    const pairs = Object.entries(labels).map(([label, text]) => `${label}="${escaped(text)}"`);
    return typeof value === "number"
      ? `dropwatch_${name}${suffix}${pairs.length ? `{${pairs.join()}}` : ""} ${value}\n`
      : [];
  });
  return `# HELP dropwatch_${name} ${help}\n# TYPE dropwatch_${name} ${type}\n${lines.join("")}`;
}

const gauge = (name: string, help: string, samples: Sample[]) => family(name, "gauge", help, samples);
const single = (name: string, help: string, value: number | null) => gauge(name, help, [[{}, value]]);
const seconds = (time: number | null | undefined) => (time ? Math.floor(time / SECOND) : null);

/** A name and its status, with its expiry and its certificate's, or with the two ends of its drop window. */
type Timed = [domain: string, status: string, first: number | null, second: number | null];

interface Times {
  renewals: Timed[];
  drops: Timed[];
  until: number;
}

async function readTimes({ db, storage, startedAt }: Context): Promise<Times> {
  const kept = storage.get<Times>("metrics");
  if (kept && startedAt < kept.until) return kept;
  const { drops, renewals } = await readOutlook(db, {}, { limit: MAX_DOMAINS, lists: ["drops", "renewals"] });
  const timed = ({ fqdn, knowledge }: Domain, first?: number | null, second?: number): Timed => [
    fqdn,
    knowledge.status,
    seconds(first),
    seconds(second),
  ];
  const times = {
    renewals: renewals.map((domain) => timed(domain, expiryOf(domain), domain.health?.certificate?.expiresAt)),
    drops: drops.map((domain) => timed(domain, domain.knowledge.forecast?.earliest, domain.knowledge.forecast?.latest)),
    until: startedAt + Math.floor((drops.length + renewals.length) / DOMAINS_A_MINUTE) * MINUTE,
  };
  if (times.until > startedAt) storage.put("metrics", times);
  return times;
}

async function domainMetrics(context: Context): Promise<string> {
  const { renewals, drops } = await readTimes(context);
  const firsts = (rows: Timed[]) => rows.map(([domain, status, first]): Sample => [{ domain, status }, first]);
  const lasts = (rows: Timed[]) => rows.map(([domain, status, , second]): Sample => [{ domain, status }, second]);
  return [
    gauge("domain_expiry_timestamp_seconds", "When a name that is ours to renew expires.", firsts(renewals)),
    gauge("certificate_expiry_timestamp_seconds", "When its certificate expires.", lasts(renewals)),
    gauge("drop_earliest_timestamp_seconds", "When a drop window opens.", firsts(drops)),
    gauge("drop_latest_timestamp_seconds", "When a drop window closes.", lasts(drops)),
  ].join("");
}

function registryMetrics({ memory, startedAt }: Context): string {
  const paces = Object.entries(memory.registries.paces);
  const results = paces.flatMap(([registry, { results }]) =>
    Object.entries(results).map(([result, count]): Sample => [{ registry, result }, count]),
  );
  const durations = paces.flatMap(([registry, { results, ms }]): Sample[] => [
    [{ registry }, ms / SECOND, "_sum"],
    [{ registry }, Object.values(results).reduce((total, count) => total + count, 0), "_count"],
  ]);
  const pauses = paces.map(([registry, { pausedUntil }]): Sample => [{ registry }, Number(startedAt < pausedUntil)]);
  return [
    family("lookups_total", "counter", "Look-ups by server and result.", results),
    family("lookup_duration_seconds", "summary", "How long servers take to answer.", durations),
    gauge("registry_paused", "Whether a server is being left alone.", pauses),
  ].join("");
}

async function ownMetrics({ db, limits, startedAt }: Context): Promise<string> {
  const [census, usage, progress, outbox] = await Promise.all([
    readCensus(db, ["lane", "health", "status"]),
    readUsage(db, startedAt),
    readProgress(db),
    countOutbox(db, MAX_OUTBOX),
  ]);
  const budget = presentBudget(census, usage, limits, progress.catchingUp);
  const rows = (read: number | null, written: number | null): Sample[] => [
    [{ kind: "read" }, read],
    [{ kind: "written" }, written],
  ];
  return [
    gauge(
      "domains",
      "Watched names by status.",
      STATUSES.map((status) => [{ status }, census.status.get(status) ?? 0]),
    ),
    gauge(
      "outbox_deliveries",
      `Deliveries not yet sent, counted up to ${MAX_OUTBOX}.`,
      Object.entries(outbox).map(([state, count]) => [{ state }, count]),
    ),
    single("last_run_timestamp_seconds", "When the last run finished.", seconds(progress.finishedAt)),
    single("budget_capacity_per_minute", "Look-ups a minute that the plan allows.", budget.capacityPerMinute),
    single("budget_needed_per_minute", "Look-ups a minute that the watchlist needs.", budget.neededPerMinute),
    gauge("d1_rows_today", "D1 rows used since 00:00 UTC.", rows(usage.rowsRead, usage.rowsWritten)),
    gauge("d1_rows_limit", "D1 rows that the plan allows in a day.", rows(limits.rowsRead, limits.rowsWritten)),
  ].join("");
}

metrics.openapi(
  createRoute({
    tags: ["Feeds"],
    middleware: [inRunner, readingMuch],
    method: "get",
    path: "/metrics",
    summary: "Scrape metrics",
    "x-access": "feed",
    request: { query: z.object({ token: z.string().optional().describe("A `feed` token.") }) },
    responses: { 200: { description: "Prometheus's text format." } },
  }),
  async (c) => {
    const { runner } = c.var;
    const parts = await Promise.all([ownMetrics(runner), registryMetrics(runner), domainMetrics(runner)]);
    return c.body(parts.join(""), 200, { "content-type": "text/plain; version=0.0.4; charset=utf-8" });
  },
);
