import { z } from "@hono/zod-openapi";
import type { Env } from "../../env.ts";
import { expiryOf, notifyOnOf } from "../../lifecycle/domain.ts";
import { NOTIFY_NAMES } from "../../lifecycle/events.ts";
import { dropWindowOf } from "../../lifecycle/forecast.ts";
import { hostOfQueue } from "../../lifecycle/queues.ts";
import { ringSizeOf, runsUntil, START } from "../../lifecycle/ring.ts";
import { PURPOSES, REASONS, SOURCES, STATUSES } from "../../lifecycle/status.ts";
import { iso, MINUTE, minuteOf } from "../../lifecycle/time.ts";
import { type Channel, readChannels } from "../../store/channels.ts";
import type { Db } from "../../store/db.ts";
import { type Domain, STORED_PROBLEMS } from "../../store/domain-row.ts";
import { type Progress, readProgress } from "../../store/runner.ts";
import { readSettings } from "../../store/settings.ts";
import { periodOf } from "../../watchlist/budget.ts";
import { Time } from "../route.ts";
import { HealthSchema, presentHealth } from "./health.ts";
import { ForecastSchema, NameFields, presentName, presentRegistration, RegistrationFields } from "./registration.ts";

export const PROBLEMS = ["noChannel", ...STORED_PROBLEMS] as const;

const Texts = z.array(z.string());

export const DomainSchema = z
  .object({
    ...NameFields,
    purpose: z.enum(PURPOSES),
    label: z.string().nullable(),
    tags: Texts,
    paused: z.boolean(),
    cadenceMinutes: z.int().nullable(),
    healthCadenceMinutes: z.int().nullable(),
    channels: Texts,
    notifyOn: z.array(z.enum(NOTIFY_NAMES)),
    notifyOnIsDefault: z.boolean(),
    server: z.string().nullable(),
    manualExpiresAt: Time.nullable(),
    alertOnAddressChange: z.boolean(),
    mutedFindings: Texts,
    maintenance: z.object({ from: Time, until: Time }).nullable(),

    status: z.enum(STATUSES),
    statusSince: Time.nullable(),
    unconfirmed: z.enum(STATUSES).nullable().describe("A status that was seen once and waits for the next run."),
    source: z.enum(SOURCES).nullable(),
    ...RegistrationFields,
    expirySource: z.enum(["registry", "manual", "notPublished"]).nullable(),
    renewalUnconfirmed: z.boolean().describe("The registry added a year by itself, and nobody may have paid."),
    forecast: ForecastSchema.nullable(),
    addedAt: Time,
    lastCheckedAt: Time.nullable(),
    nextCheckAt: Time.nullable(),
    checkEveryMinutes: z.int().nullable().describe("The cadence in force just now."),
    lastError: z.string().nullable(),
    note: z.string().nullable().describe("A limit on how this name can be watched."),
    problems: z.array(z.enum(PROBLEMS)),
    health: HealthSchema.nullable(),
  })
  .openapi("Domain");
export type DomainJson = z.infer<typeof DomainSchema>;

/** What is needed besides a domain's own row to show it. */
export interface Surroundings {
  channels: Channel[];
  progress: Progress;
  pausedAll: boolean;
}

export async function readSurroundings(db: Db, env: Env): Promise<Surroundings> {
  const [channels, progress, { pausedAll }] = await Promise.all([
    readChannels(db),
    readProgress(db),
    readSettings(db, env),
  ]);
  return { channels, progress, pausedAll };
}

export function presentDomain(domain: Domain, { channels, progress, pausedAll }: Surroundings): DomainJson {
  const { settings, knowledge, lane, health } = domain;
  const { status, sighting, failure, forecast } = knowledge;
  const attached = channels.filter(({ id }) => settings.channels.includes(id));
  const isTurning = sighting?.differences.some((difference) => /^(status|holder):/.test(difference));
  return {
    ...presentName(domain),
    ...settings,
    channels: settings.channels.filter((id) => attached.some((channel) => channel.id === id)),
    notifyOn: [...notifyOnOf(settings)],
    notifyOnIsDefault: settings.notifyOn === null,
    status,
    statusSince: iso(knowledge.statusSince),
    unconfirmed: sighting && isTurning ? sighting.status : null,
    source: knowledge.source,
    ...presentRegistration(knowledge.registration),
    expiresAt: iso(expiryOf(domain)),
    expirySource: expirySourceOf(domain),
    renewalUnconfirmed: knowledge.autoRenewedFrom !== null,
    forecast: forecast && dropWindowOf(forecast),
    addedAt: iso(domain.addedAt),
    lastCheckedAt: iso(knowledge.checkedAt),
    nextCheckAt: pausedAll ? null : iso(nextCheckOf(domain, progress)),
    checkEveryMinutes: lane === "idle" ? null : periodOf(lane, progress.quietPeriod),
    lastError: failure && `${failure.server}: ${REASONS[failure.reason]}`,
    note: noteOf(domain),
    problems: attached.some(({ enabled }) => enabled) ? domain.problems : ["noChannel", ...domain.problems],
    health: health?.checkedAt ? presentHealth(health, settings.mutedFindings) : null,
  };
}

function expirySourceOf({ knowledge: { registration }, settings }: Domain): DomainJson["expirySource"] {
  if (registration?.expiresAt) return "registry";
  return settings.manualExpiresAt ? "manual" : registration && "notPublished";
}

function nextCheckOf({ lane, slot, booking }: Domain, { cursors, quietPeriod }: Progress): number | null {
  if (lane === "idle") return null;
  const runs = runsUntil(cursors[lane] ?? START, ringSizeOf(lane), periodOf(lane, quietPeriod), slot);
  const now = minuteOf(Date.now());
  return Math.max(now + 1, Math.min(now + runs, Math.ceil((booking?.at ?? Infinity) / MINUTE))) * MINUTE;
}

function noteOf({ provider, knowledge, booking }: Domain): string | null {
  if (provider) return `The registration is that of ${provider}, the provider, so only this name's health is watched.`;
  if (knowledge.source === "dns" || knowledge.failure?.reason === "notDelegated") {
    return "This TLD has neither RDAP nor WHOIS. The name is watched through DNS, and is never called available.";
  }
  const host = booking && hostOfQueue(booking.queue);
  return host && `Waiting for its turn at ${host}, which is being asked slowly.`;
}
