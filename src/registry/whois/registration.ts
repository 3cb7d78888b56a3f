import type { Registration } from "../../lifecycle/status.ts";
import { abuseOf, cleanText, eppStatusOf, hostOf, nameserversOf, statusListOf } from "../record.ts";
import { readDate } from "./dates.ts";
import type { Dialect } from "./dialects.ts";
import type { Field } from "./fields.ts";
import { ADDRESS, LABELS, OTHER_HEADING, OTHER_OBJECT } from "./labels.ts";

const NO_VALUE = /^(?:-+|n\/?a|none|null|not (?:applicable|available|defined)|<no value>|not\.defined\b.*)$/i;
const AUTO_RENEW = /^auto.?renew.?grace(?:.?period)?$/i;

export function valuesOf(fields: Field[], label: RegExp): string[] {
  return fields.filter(({ key }) => label.test(key)).map(({ value }) => value);
}

/** The domain's statuses as they are written. Later paragraphs hold those of its contacts. */
export function statusTextsOf(paragraphs: Field[][]): string[] {
  const lists = paragraphs.filter(isAboutDomain).map((fields) => {
    const isAddress = fields.some(({ key }) => ADDRESS.test(key));
    return valuesOf(isAddress ? fields.filter(({ key }) => key !== "state") : fields, LABELS.status);
  });
  return lists.find((statuses) => statuses.length > 0) ?? [];
}

/** The facts in a WHOIS reply. Where one is given twice, the first is the domain's. */
export function registrationOf(paragraphs: Field[][], dialect: Dialect): Registration {
  const all = paragraphs.flat().filter(({ value }) => !NO_VALUE.test(value));
  const own = paragraphs
    .filter(isAboutDomain)
    .flat()
    .filter(({ heading, value }) => !OTHER_HEADING.test(heading) && !NO_VALUE.test(value));
  const statuses = statusTextsOf(paragraphs);
  const firstDate = (values: string[]) => values.flatMap((value) => readDate(value, dialect.monthFirst) ?? [])[0];
  const dateAt = (label: RegExp) => firstDate(valuesOf(own, label)) ?? null;
  const datedStatuses = statuses.filter((status) => dialect.expiryInStatus || /^ok-until/i.test(status));

  return {
    registrar: registrarOf(own),
    createdAt: dateAt(LABELS.createdAt),
    changedAt: dateAt(LABELS.changedAt),
    expiresAt: dateAt(LABELS.expiresAt) ?? dateAt(LABELS.registrarExpiresAt) ?? firstDate(datedStatuses) ?? null,
    eppStatuses: statusListOf(statuses.flatMap(wordsOf).filter((word) => /\p{L}/u.test(word))),
    nameservers: nameserversOf(all.filter(isField(LABELS.nameserver)).flatMap(({ value }) => hostsIn(value))),
    dnssec: dnssecOf(all),
    abuse: abuseOf(valuesOf(all, LABELS.abuseEmail)[0], valuesOf(all, LABELS.abusePhone)[0]),
  };
}

function isAboutDomain(fields: Field[]): boolean {
  return fields.some(({ key }) => LABELS.name.test(key)) || !fields.some(({ key }) => OTHER_OBJECT.test(key));
}

/** "200 Active", "ok (paid)", "clientHold https://icann.org/epp#clientHold" and "a, b / c" as bare statuses. */
function wordsOf(status: string): string[] {
  return status
    .replace(/https?:\S*|\([^()]*\)|\b\d+\b/g, "")
    .split(/[,;/]| -+ /)
    .map((part) => part.trim().replace(/\.$/, ""))
    .flatMap((part) => (part.split(" ").every(eppStatusOf) ? part.split(" ") : part))
    .map((word) => (AUTO_RENEW.test(word) ? "auto renew period" : word));
}

/** Accepts a field with this label, and a "Name" under a heading with it. */
export function isField(label: RegExp): (field: Field) => boolean {
  return ({ key, heading }) => label.test(LABELS.plainName.test(key) ? heading : key);
}

function registrarOf(fields: Field[]): string | null {
  const field = fields.find(isField(LABELS.registrar));
  return cleanText(field?.value.replace(/\( ?https?:[^()]*\)|\[tag ?=[^\]]*\]/i, ""));
}

/** A line may go on with addresses or remarks, or list several servers. */
function hostsIn(value: string): string[] {
  const words = value.split(/[ ,;([]+/);
  return hostOf(words[0]) ? words : [];
}

function dnssecOf(fields: Field[]): boolean | null {
  const [word = ""] = valuesOf(fields, LABELS.dnssec);
  if (/^(?:unsigned|no|not|inactive|false|disabled|n)\b/i.test(word)) return false;
  if (/^(?:signed|(?:yes|active|true|enabled|y)\b)/i.test(word)) return true;
  return valuesOf(fields, LABELS.signingKey).length > 0 ? true : null;
}
