// What both protocols' readers do to a registry's words before they become a Registration.
import { domainToASCII } from "node:url";
import { stagesOf } from "../lifecycle/stages.ts";
import type { Registration, TakenStatus } from "../lifecycle/status.ts";
import { tldOf } from "../names/normalise.ts";

const MAX_TEXT_LENGTH = 200;
const MAX_LIST_LENGTH = 20;
const MAX_STATUS_LENGTH = 60;

const EARLIEST_DATE = Date.UTC(1984, 0);
const LATEST_DATE = Date.UTC(2200, 0);

const PROHIBITIONS = ["client", "server"].flatMap((by) =>
  ["delete", "renew", "transfer", "update"].map((action) => `${by} ${action} prohibited`),
);

/** RFC 8056's statuses, keyed by their letters alone: registries write `clientHold`, `CLIENT_HOLD` and worse. */
const EPP_STATUSES = new Map<string, string>([
  ...[
    ...PROHIBITIONS,
    ...["client hold", "server hold", "active", "inactive", "associated"],
    ...["add", "auto renew", "renew", "transfer", "redemption"].map((period) => `${period} period`),
    ...["create", "delete", "renew", "restore", "transfer", "update"].map((action) => `pending ${action}`),
  ].map((status) => [status.replaceAll(" ", ""), status] as const),
  ["ok", "active"],
  ["linked", "associated"],
]);

/** One capped line with no control or direction characters, or `null` if nothing is left. */
export function cleanText(value: unknown, maxLength: number = MAX_TEXT_LENGTH): string | null {
  if (typeof value !== "string") return null;
  const line = value
    .slice(0, 4 * maxLength)
    .replace(/\p{Cf}/gu, "")
    .replace(/[\p{Cc}\s]+/gu, " ");
  return line.trim().slice(0, maxLength).toWellFormed().trim() || null;
}

/** The standard status that a word spells, if it spells one. */
export function eppStatusOf(word: string): string | undefined {
  return EPP_STATUSES.get(word.toLowerCase().replace(/[^a-z]/g, ""));
}

/** Standard statuses in RDAP's spelling, and a registry's own in the same manner. */
export function statusListOf(words: unknown[]): string[] {
  const statuses = words.flatMap((word) => cleanText(word, MAX_STATUS_LENGTH) ?? []);
  const standard = statuses.flatMap((status) => eppStatusOf(status) ?? []);
  const own = statuses
    .filter((status) => !eppStatusOf(status))
    .map((status) => status.replace(/(?<=[a-z])(?=[A-Z])|_/g, " ").toLowerCase());
  return [...new Set([...standard, ...own])].slice(0, 2 * MAX_LIST_LENGTH).sort();
}

// Registries set "pending delete" throughout redemption too, and while a restore waits for its report.
const REDEMPTION = /redemption|quarantine|(?<!not )restorable|pending (?:restore|release)/;
const PENDING_DELETE = /pending.?(?:delet|purge)|to be (?:deleted|released)|delete candidate|auction/;

/** How far on its way out a name with these statuses is. */
export function stageOf(statuses: string[], name: string): TakenStatus {
  if (statuses.some((status) => REDEMPTION.test(status))) return "redemptionPeriod";
  if (!statuses.some((status) => PENDING_DELETE.test(status))) return "registered";
  // Where no stage follows the restorable one, "pending delete" can only be a name for that one.
  const [, lastStageDays] = stagesOf(tldOf(name)).pendingDelete;
  return lastStageDays === 0 ? "redemptionPeriod" : "pendingDelete";
}

/** A host name in lower-case ASCII with no trailing dot, or `null` if the value is not one. */
export function hostOf(value: unknown): string | null {
  if (typeof value !== "string" || value.length > 254) return null;
  const name = value.trim().replace(/\.$/, "");
  if (/[\s/\\?#:@%]/.test(name)) return null;
  const host = domainToASCII(name);
  return /^(?:[a-z\d_-]+\.)+[a-z][a-z\d-]+$/.test(host) ? host : null;
}

export function nameserversOf(values: unknown[]): string[] {
  return [...new Set(values.flatMap((value) => hostOf(value) ?? []))].sort().slice(0, MAX_LIST_LENGTH);
}

export function abuseOf(emailText: unknown, phoneText: unknown): Registration["abuse"] {
  const address = cleanText(emailText)?.replace(/^mailto:/i, "") ?? "";
  const number = cleanText(phoneText, 40)?.replace(/^tel:/i, "") ?? "";
  const email = /^[^\s@<>]+@[^\s@<>]+$/.test(address) ? address : null;
  const phone = /\d{3}/.test(number) ? number : null;
  return email || phone ? { email, phone } : null;
}

/** Registries write "no date" as year 1, 1970 or 9999. */
export function plausibleDate(time: number): number | null {
  return time >= EARLIEST_DATE && time < LATEST_DATE ? time : null;
}
