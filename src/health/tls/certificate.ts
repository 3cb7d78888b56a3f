import { DAY } from "../../lifecycle/time.ts";

/** `served`: the host presented it. `issued`: a certificate log lists it, and the host may be serving another. */
export const CERTIFICATE_SOURCES = ["served", "issued"] as const;

export interface Certificate {
  source: (typeof CERTIFICATE_SOURCES)[number];
  issuer: string | null;
  subject: string | null;
  /** At most `MAX_NAMES`, beginning with any that cover the host. */
  names: string[];
  validFrom: number;
  expiresAt: number;
  /** SHA-256, in hex. */
  fingerprint: string | null;
  key: { type: string; bits: number | null } | null;
  selfSigned: boolean;
}

const MAX_NAMES = 20;
const MAX_TEXT = 253;

/** A wildcard stands for exactly one label. */
export function covers(names: string[], fqdn: string): boolean {
  return names.includes(fqdn) || names.includes(fqdn.replace(/^[^.]+/, "*"));
}

/** The names that are kept of a certificate, which may have hundreds. */
export function namesToKeep(names: string[], fqdn: string): string[] {
  const all = names.map((name) => name.toLowerCase().slice(0, MAX_TEXT)).sort();
  return [...new Set([...all.filter((name) => covers([name], fqdn)), ...all])].slice(0, MAX_NAMES);
}

/** The first of `keys` in a distinguished name, whose parts are separated by commas or line breaks. */
export function attributeOf(distinguishedName: string, ...keys: string[]): string | null {
  for (const key of keys) {
    const match = new RegExp(`(?:^|[\\n,] ?)${key}=(?:"([^"]+)"|((?:\\\\.|[^\\\\,\\n])+))`).exec(distinguishedName);
    const value = match?.[1] ?? match?.[2];
    if (value) return value.replace(/\\(.)/g, "$1").slice(0, MAX_TEXT);
  }
  return null;
}

/** Automatic renewal comes with a third of the lifetime left, so no reminder comes before the last fifth. */
const REMINDERS = [
  { days: 30, share: 1 / 5 },
  { days: 7, share: 1 / 12 },
  { days: 1, share: 1 / 24 },
];

/** How many of a certificate's three reminders have fallen due. */
export function remindersDue({ validFrom, expiresAt }: Certificate, now: number): number {
  const lifetime = expiresAt - validFrom;
  return REMINDERS.filter(({ days, share }) => expiresAt - now <= Math.min(days * DAY, share * lifetime)).length;
}
