import { checkUrl } from "../alerts/targets.ts";
import { DAY } from "../lifecycle/time.ts";
import { markReported } from "../registry/outages.ts";
import { pruneAccess } from "../store/access-retention.ts";
import { pruneCensus } from "../store/census.ts";
import { pruneEvents, recordAlerts } from "../store/events.ts";
import { type Progress, saveProgress } from "../store/runner.ts";
import { pruneUsage } from "../store/usage.ts";
import { commit } from "./commit.ts";
import type { RunContext } from "./context.ts";
import { deliver, recordAttempts } from "./deliver.ts";
import { prepareDigests } from "./digest.ts";
import { checkHealth, questionOf, type Seen } from "./observe.ts";
import { type Plan, plan } from "./plan.ts";
import { checkSelf } from "./self-check.ts";
import { askThroughShards } from "./shards.ts";

/** The run's line in the log. */
export interface RunReport {
  lookups: number;
  answered: number;
  unreachable: number;
  postponed: number;
  healthChecks: number;
  events: number;
  sent: number;
  failed: number;
  subrequests: number;
  heartbeat: "none" | "sent" | "failed";
}

const PRUNED_AN_HOUR = { free: 300, paid: 20_000 };

export async function run(context: RunContext, last: Progress): Promise<RunReport> {
  await recordAttempts(context);
  const due = await plan(context, last);
  const { seen, spentElsewhere } = await observe(due, context);
  const events = await record(seen, due, last, context);
  const delivered = await deliver(keeping(context.settings.heartbeatUrl ? 1 : 0, context));
  if (due.shedding === "none") await pruneHourly(context, last);
  const heartbeat = await sendHeartbeat(context);
  return { ...tallyOf(seen), events, ...delivered, subrequests: context.outbound.spent() + spentElsewhere, heartbeat };
}

/** The context of a step that must leave some subrequests to those after it. */
function keeping(subrequests: number, context: RunContext): RunContext {
  return { ...context, outbound: context.outbound.share(context.outbound.remaining() - subrequests) };
}

async function observe(due: Plan, whole: RunContext): Promise<{ seen: Seen[]; spentElsewhere: number }> {
  const context = keeping(due.reserved, whole);
  const { observations, spent } = await askThroughShards(due.lookups.map(questionOf), context);
  // With nothing to look up, no outside host is contacted.
  if (due.lookups.length > 0 && context.outbound.remaining() > 0) await context.directory.refresh(context.outbound);
  const seen: Seen[] = [
    ...due.postponed.map(({ domain, host }) => ({ domain, registry: { host, lookup: null } })),
    ...due.lookups.map((domain, index) => ({ domain, registry: observations[index] })),
    ...(await checkHealth(due.health, context)),
  ];
  return { seen, spentElsewhere: spent };
}

/**
 * Decides and commits, and gives the number of events.
 * The cursors move in the same batch, so a run that fails here has skipped nothing.
 */
async function record(seen: Seen[], due: Plan, last: Progress, context: RunContext): Promise<number> {
  const { db, memory } = context;
  const now = Date.now();
  const { alerts, shortage, blindHosts } = checkSelf(last, due, seen, memory.registries, now);
  const digests = await prepareDigests(db, due.channels, now);
  const starved = { ...due.progress.starved, ...(seen.some(({ health }) => health) && { health: 0 }) };
  const progress = { ...due.progress, starved, shortage, finishedAt: now };

  const writes = await commit(seen, context, [...recordAlerts(alerts), ...digests, saveProgress(progress)]);
  markReported(memory.registries, blindHosts);
  return writes.reduce((total, write) => total + (write.alerts?.length ?? 0), alerts.length);
}

function tallyOf(seen: Seen[]): Pick<RunReport, "lookups" | "answered" | "unreachable" | "postponed" | "healthChecks"> {
  const lookups = seen.flatMap(({ registry }) => registry?.lookup ?? []);
  const reasons = lookups.flatMap((lookup) => (lookup.status === "indeterminate" ? lookup.reason : []));
  return {
    lookups: lookups.length,
    answered: lookups.length - reasons.length,
    unreachable: reasons.filter((reason) => reason === "unreachable" || reason === "timeout").length,
    postponed: seen.filter(({ registry }) => registry && !registry.lookup).length,
    healthChecks: seen.filter(({ health }) => health).length,
  };
}

async function pruneHourly({ db, settings, limits, run, startedAt: now }: RunContext, last: Progress): Promise<void> {
  if (Math.floor(run / 60) === Math.floor((last.minute ?? 0) / 60)) return;
  const events = pruneEvents(now - settings.retentionDays * DAY, PRUNED_AN_HOUR[limits.plan]);
  await db.batch([...events, ...pruneAccess(now), pruneCensus(), pruneUsage(now)]);
}

async function sendHeartbeat({ settings, outbound }: RunContext): Promise<RunReport["heartbeat"]> {
  if (!settings.heartbeatUrl) return "none";
  const target = checkUrl(settings.heartbeatUrl, ["*"]);
  const reply = target.ok ? await outbound.fetch(target.url.href, { maxBytes: 1024, bodyOptional: true }) : null;
  return reply?.ok && reply.status < 300 ? "sent" : "failed";
}
