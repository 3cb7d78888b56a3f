import type { HealthState } from "../health/check.ts";
import { isFixedLane, type Lane } from "../lifecycle/cadence.ts";
import { DEFAULT_SETTINGS, expiryOf, NO_KNOWLEDGE, type Watched, wants } from "../lifecycle/domain.ts";
import { type Booking, type HealthBooking, type HealthQueue, hostOfQueue, type Queue } from "../lifecycle/queues.ts";
import { isDropping } from "../lifecycle/status.ts";
import { unicodeOf } from "../names/normalise.ts";
import type { Dimension } from "./census.ts";

export const STORED_PROBLEMS = ["renewalUnconfirmed", "findings", "expiringCertificate", "checkFailing"] as const;
export type StoredProblem = (typeof STORED_PROBLEMS)[number];

/** A domain as it is stored. */
export interface Domain extends Watched {
  revision: number;
  health: HealthState | null;
  lane: Lane;
  slot: number;
  booking: Booking | null;
  healthBooking: HealthBooking | null;
  problems: StoredProblem[];
}

export type DomainRow = {
  fqdn: string;
  registrable: string;
  provider: string | null;
  added_at: number;
  revision: number;
  settings: string;
  knowledge: string;
  health: string | null;
  lane: Lane;
  slot: number;
  queue: Queue | null;
  queue_at: number | null;
  health_queue: HealthQueue | null;
  health_at: number | null;
  unicode: string | null;
  status: string;
  expires_at: number | null;
  renew_at: number | null;
  drop_at: number | null;
  problems: string | null;
};

/** Defaults are left out of the stored JSON, so a new field needs no migration and a default must never change. */
function sparse<Fields extends object>(fields: Fields, defaults: Fields): string {
  const differs = ([key, value]: [string, unknown]) =>
    value !== defaults[key as keyof Fields] && JSON.stringify(value) !== JSON.stringify(defaults[key as keyof Fields]);
  return JSON.stringify(Object.fromEntries(Object.entries(fields).filter(differs)));
}

export function toRow(domain: Domain): DomainRow {
  const { fqdn, settings, knowledge } = domain;
  const unicode = unicodeOf(fqdn);
  const isOursToRenew = settings.purpose === "own" || wants(settings, "expiring");
  return {
    fqdn,
    registrable: domain.registrable,
    provider: domain.provider,
    added_at: domain.addedAt,
    revision: domain.revision,
    settings: sparse(settings, DEFAULT_SETTINGS),
    knowledge: sparse(knowledge, NO_KNOWLEDGE),
    health: domain.health && JSON.stringify(domain.health),
    lane: domain.lane,
    slot: domain.slot,
    queue: domain.booking?.queue ?? null,
    queue_at: domain.booking?.at ?? null,
    health_queue: domain.healthBooking?.queue ?? null,
    health_at: domain.healthBooking?.at ?? null,
    unicode: unicode === fqdn ? null : unicode,
    status: knowledge.status,
    expires_at: expiryOf(domain),
    renew_at: isOursToRenew ? expiryOf(domain) : null,
    drop_at: isDropping(knowledge.status) ? (knowledge.forecast?.earliest ?? null) : null,
    problems: domain.problems.join() || null,
  };
}

export function fromRow(row: DomainRow): Domain {
  return {
    fqdn: row.fqdn,
    registrable: row.registrable,
    provider: row.provider,
    addedAt: row.added_at,
    revision: row.revision,
    settings: { ...DEFAULT_SETTINGS, ...JSON.parse(row.settings) },
    knowledge: { ...NO_KNOWLEDGE, ...JSON.parse(row.knowledge) },
    health: row.health === null ? null : JSON.parse(row.health),
    lane: row.lane,
    slot: row.slot,
    booking: row.queue && { queue: row.queue, at: row.queue_at ?? 0 },
    healthBooking: row.health_queue && { queue: row.health_queue, at: row.health_at ?? 0 },
    problems: STORED_PROBLEMS.filter((problem) => row.problems?.includes(problem)),
  };
}

/** Where the census counts a domain. */
export function censusKeysOf(domain: Domain): Record<Dimension, string | null> {
  const { lane, slot, settings, booking, healthBooking } = domain;
  const hasHealthCadence = healthBooking && (settings.purpose === "own" || settings.healthCadenceMinutes !== null);
  return {
    lane,
    slot: isFixedLane(lane) ? `${lane}:${slot}` : null,
    parked: booking && hostOfQueue(booking.queue),
    health: hasHealthCadence ? `${settings.purpose}:${settings.healthCadenceMinutes ?? ""}` : null,
    status: domain.knowledge.status,
    purpose: settings.purpose,
    channels: settings.channels.toSorted().join(),
    tags: settings.tags.length ? JSON.stringify(settings.tags.toSorted()) : null,
    problems: domain.problems.join() || null,
  };
}
