export const STATUSES = [
  "unknown",
  "registered",
  "redemptionPeriod",
  "pendingDelete",
  "available",
  "reserved",
] as const;
export type Status = (typeof STATUSES)[number];

/** The statuses of a name that has a record at its registry. */
export type TakenStatus = "registered" | "redemptionPeriod" | "pendingDelete";

export const SOURCES = ["rdap", "whois", "dns"] as const;
export type Source = (typeof SOURCES)[number];

export const PURPOSES = ["watch", "own"] as const;
export type Purpose = (typeof PURPOSES)[number];

/** A registry's record of a name. Whatever it does not publish is `null` or empty. */
export interface Registration {
  registrar: string | null;
  createdAt: number | null;
  changedAt: number | null;
  expiresAt: number | null;
  /** Sorted, in RDAP's spelling whatever the source: "client hold", "auto renew period". */
  eppStatuses: string[];
  /** Sorted, lower case, with no trailing dot. */
  nameservers: string[];
  dnssec: boolean | null;
  abuse: { email: string | null; phone: string | null } | null;
}

export const EMPTY_REGISTRATION: Registration = {
  registrar: null,
  createdAt: null,
  changedAt: null,
  expiresAt: null,
  eppStatuses: [],
  nameservers: [],
  dnssec: null,
  abuse: null,
};

/** Why a look-up ended without a verdict. */
export const REASONS = {
  timeout: "The server did not answer in time.",
  unreachable: "The server could not be reached.",
  tooLarge: "The server's reply was too large.",
  throttled: "The server asked us to slow down.",
  refused: "The server refused the question.",
  serverError: "The server reported an error.",
  unreadable: "The server's reply could not be read.",
  unwitnessed: 'The registry said "not found", but could not show that it was answering properly.',
  notDelegated: "The name is not in DNS, and only DNS could be asked. It may or may not be registered.",
  budget: "There was no budget left for this look-up.",
} as const;
export type Reason = keyof typeof REASONS;

export type Verdict = { status: "available" | "reserved" } | { status: TakenStatus; registration: Registration };

export interface Indeterminate {
  status: "indeterminate";
  reason: Reason;
  /** How long the server asked us to stay away, in milliseconds. */
  retryAfter?: number;
}

/** The result of asking about one name. */
export type Lookup = (Verdict | Indeterminate) & { source: Source; server: string; checkedAt: number };

/** Whether a name is in its parent's zone. */
export type Delegation = "delegated" | "undelegated" | "unknown";

export function holdsOf(registration: Registration | null): string[] {
  return registration?.eppStatuses.filter((status) => status === "client hold" || status === "server hold") ?? [];
}

export function isDropping(status: Status): boolean {
  return status === "redemptionPeriod" || status === "pendingDelete";
}
