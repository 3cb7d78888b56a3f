import type { Purpose, Source, Status } from "./status.ts";

export type Severity = "critical" | "warning" | "info";

export interface DropWindow {
  earliest: string;
  latest: string;
  basis: string;
}

export interface FindingDetails {
  /** A stable key such as `spfMissing`; muting goes by it. */
  code: string;
  severity: Severity;
  title: string;
  fix: string;
}

interface Holder {
  registrar: string | null;
  createdAt: string | null;
  abuseEmail: string | null;
}

/** What each event carries in `details`. These shapes are public: webhooks receive them as they are. */
export interface EventDetails {
  redemptionPeriod: { forecast: DropWindow | null };
  pendingDelete: { forecast: DropWindow | null };
  available: Record<string, never>;
  registered: Holder;
  reserved: Record<string, never>;

  reregistered: Holder & { previousCreatedAt: string | null; previousRegistrar: string | null };
  hold: { holds: string[] };
  holdLifted: { holds: string[] };
  registrarChanged: { before: string; after: string };
  nameserversChanged: { before: string[]; after: string[] };
  lockRemoved: { locks: string[] };
  dropSoon: { forecast: DropWindow };

  /** `verified` is false when the date was entered by hand or the registry could not be asked afresh. */
  expiring: { expiresAt: string; daysLeft: number; verified: boolean };
  /** `renewalUnconfirmed`: the registry has added a year by itself, and nobody may have paid. */
  expired: { expiresAt: string; renewalUnconfirmed: boolean };
  renewed: { before: string; after: string };

  down: { reason: string };
  up: { downSince: string };
  /** `type` is NS, MX, SPF, DMARC, CAA, DS, A or AAAA. */
  dnsChanged: { changes: { type: string; before: string[]; after: string[] }[] };
  findingOpened: FindingDetails;
  findingResolved: FindingDetails;
  certificateExpiring: { expiresAt: string; daysLeft: number; issuer: string | null; source: "served" | "issued" };
  activated: { addresses: string[]; mailServers: string[] };

  blind: { subject: "name" | "registry" | "resolvers" | "cron"; since: string; server: string | null; reason: string };
  channelFailing: { channelId: string; channelLabel: string; since: string; error: string };
  budgetShort: { reason: string };

  digest: {
    period: "daily" | "weekly";
    findings: ({ fqdn: string } & FindingDetails)[];
    expiries: { fqdn: string; expiresAt: string }[];
    drops: ({ fqdn: string } & DropWindow)[];
    /** Whether any list had more entries than a digest holds. */
    more: boolean;
  };
  test: Record<string, never>;
}

export type EventName = keyof EventDetails;

/** Something that happened, before it is tied to a domain and given an id. */
export type Change = { [Name in EventName]: { event: Name; details: EventDetails[Name] } }[EventName];

/** An event as it is stored, listed and posted to webhooks. Events about Dropwatch itself may have no domain. */
export type Event = Change & {
  id: string;
  fqdn: string | null;
  oldStatus: Status | null;
  newStatus: Status | null;
  detectedAt: string;
  purpose: Purpose | null;
  label: string | null;
  tags: string[];
  summary: string;
  rdap: { source: Source | null; statuses: string[] };
};

const EVENT_GROUPS = {
  status: ["redemptionPeriod", "pendingDelete", "available", "registered", "reserved"],
  registry: ["reregistered", "hold", "holdLifted", "registrarChanged", "nameserversChanged", "lockRemoved", "dropSoon"],
  expiry: ["expiring", "expired", "renewed"],
  health: ["down", "up", "dnsChanged", "findingOpened", "findingResolved", "certificateExpiring", "activated"],
  system: ["blind", "channelFailing", "budgetShort", "digest"],
} as const satisfies Record<string, readonly EventName[]>;

export const EVENT_NAMES = Object.values(EVENT_GROUPS).flat();

/** What `notifyOn` may hold. `dropping` is short for both drop stages. */
export const NOTIFY_NAMES = [...EVENT_NAMES, "dropping"] as const;
export type NotifyName = (typeof NOTIFY_NAMES)[number];

const { status, registry, expiry, health } = EVENT_GROUPS;

export const DEFAULT_NOTIFY_ON: Record<Purpose, readonly NotifyName[]> = {
  watch: [...status, "reregistered", "hold", "holdLifted", "dropSoon", "activated", "blind"],
  own: [...status, ...registry, ...expiry, ...health.filter((name) => name !== "activated"), "blind"],
};

export function isWanted(event: EventName, notifyOn: readonly NotifyName[]): boolean {
  const wanted: readonly string[] = notifyOn;
  if (wanted.includes(event)) return true;
  if (event === "redemptionPeriod" || event === "pendingDelete") return wanted.includes("dropping");
  // Whoever waits for a drop or a registration needs to hear that both have happened unseen.
  return event === "reregistered" && (wanted.includes("registered") || wanted.includes("available"));
}
