import type { Name } from "../names/normalise.ts";
import { DEFAULT_NOTIFY_ON, type EventName, isWanted, type NotifyName } from "./events.ts";
import type { Purpose, Reason, Registration, Source, Status } from "./status.ts";

/** A span in which health alerts are held back. Both ends are ISO 8601. */
export interface MaintenanceWindow {
  from: string;
  until: string;
}

/** What a user decides about a domain. */
export interface DomainSettings {
  purpose: Purpose;
  label: string | null;
  tags: string[];
  paused: boolean;
  cadenceMinutes: number | null;
  healthCadenceMinutes: number | null;
  channels: string[];
  /** `null` follows the purpose. */
  notifyOn: NotifyName[] | null;
  server: string | null;
  manualExpiresAt: string | null;
  alertOnAddressChange: boolean;
  mutedFindings: string[];
  maintenance: MaintenanceWindow | null;
}

export const DEFAULT_SETTINGS: DomainSettings = {
  purpose: "watch",
  label: null,
  tags: [],
  paused: false,
  cadenceMinutes: null,
  healthCadenceMinutes: null,
  channels: [],
  notifyOn: null,
  server: null,
  manualExpiresAt: null,
  alertOnAddressChange: false,
  mutedFindings: [],
  maintenance: null,
};

/** Differences from the stored facts that one run has seen and no other has confirmed. */
export interface Sighting {
  status: Status;
  differences: string[];
  /** The run that saw them, or `null` for a check that a user asked for. */
  run: number | null;
  /** The change happened between these two times. `after` is `null` for a new name. */
  after: number | null;
  at: number;
}

export interface Forecast {
  earliest: number;
  latest: number;
  basis: string;
}

export interface Failure {
  reason: Reason;
  server: string;
  since: number;
  /** When it was last part of a long outage of the whole registry. */
  outageAt?: number;
  /** Whether it has lasted long enough to be reported. */
  blind: boolean;
}

/** What the registry has told us, and what we have told the user. */
export interface Knowledge {
  status: Status;
  statusSince: number | null;
  /** When we last saw the status before this one, or `null` if we saw none. */
  statusAfter: number | null;
  registration: Registration | null;
  /** Where the registration was read, and when. */
  source: Source | null;
  readAt: number | null;
  answeredAt: number | null;
  checkedAt: number | null;
  sighting: Sighting | null;
  failure: Failure | null;
  forecast: Forecast | null;
  dropSoonSent: boolean;
  /** The expiry date from before the registry added a year by itself. */
  autoRenewedFrom: number | null;
  /** The last reminder, and the expiry date that it was about. */
  reminded: { at: number; expiresAt: number } | null;
}

export const NO_KNOWLEDGE: Knowledge = {
  status: "unknown",
  statusSince: null,
  statusAfter: null,
  registration: null,
  source: null,
  readAt: null,
  answeredAt: null,
  checkedAt: null,
  sighting: null,
  failure: null,
  forecast: null,
  dropSoonSent: false,
  autoRenewedFrom: null,
  reminded: null,
};

export interface Watched extends Name {
  addedAt: number;
  settings: DomainSettings;
  knowledge: Knowledge;
}

export function notifyOnOf(settings: DomainSettings): readonly NotifyName[] {
  return settings.notifyOn ?? DEFAULT_NOTIFY_ON[settings.purpose];
}

export function wants(settings: DomainSettings, event: EventName): boolean {
  return isWanted(event, notifyOnOf(settings));
}

/** The registry's date or, where it publishes none, the one entered by hand. */
export function expiryOf({ settings, knowledge }: Watched): number | null {
  return knowledge.registration?.expiresAt ?? (settings.manualExpiresAt ? Date.parse(settings.manualExpiresAt) : null);
}
