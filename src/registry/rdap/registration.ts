import type { Registration } from "../../lifecycle/status.ts";
import { abuseOf, cleanText, nameserversOf, plausibleDate, statusListOf } from "../record.ts";
import { isObject, type JsonObject, listOf, objectsOf, stringsOf } from "./json.ts";

/** The facts in an RDAP domain object. */
export function registrationOf(domain: JsonObject): Registration {
  const registrar = withRole(domain, "registrar");
  const abuse = withRole(registrar, "abuse") ?? withRole(domain, "abuse");
  return {
    registrar: cleanText(cardValue(registrar, "fn") ?? cardValue(registrar, "org") ?? registrar?.handle),
    createdAt: dateOf(domain, "registration"),
    changedAt: dateOf(domain, "last changed"),
    expiresAt: dateOf(domain, "expiration") ?? dateOf(domain, "registrar expiration"),
    eppStatuses: statusListOf(listOf(domain.status)),
    nameservers: nameserversOf(objectsOf(domain.nameservers).map((host) => host.ldhName ?? host.unicodeName)),
    dnssec: dnssecOf(domain.secureDNS),
    abuse: abuseOf(cardValue(abuse, "email"), cardValue(abuse, "tel")),
  };
}

function withRole(parent: JsonObject | undefined, role: string): JsonObject | undefined {
  return objectsOf(parent?.entities).find(({ roles }) => stringsOf(roles).some((held) => held.toLowerCase() === role));
}

/** A jCard is `["vcard", [[property, parameters, type, value], ...]]`. */
function cardValue(entity: JsonObject | undefined, property: string): string | undefined {
  const rows = listOf(listOf(entity?.vcardArray)[1]).map(listOf);
  return rows.flatMap((row) => (row[0] === property ? stringsOf(row[3]) : [])).find((value) => value.trim());
}

/** Where an action is listed twice, as after a second registration, the later one holds. */
function dateOf(domain: JsonObject, action: string): number | null {
  const times = objectsOf(domain.events)
    .filter(({ eventAction }) => stringsOf(eventAction)[0]?.toLowerCase() === action)
    .flatMap(({ eventDate }) => timeOf(cleanText(eventDate) ?? "") ?? []);
  return times.length ? times.reduce((a, b) => Math.max(a, b)) : null;
}

function timeOf(text: string): number | null {
  const [, date, time = "00:00", zone = "Z"] =
    text.match(/^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?) ?(Z|[+-]\d\d:?\d\d)?)?/i) ?? [];
  return plausibleDate(Date.parse(`${date}T${time}${zone.toUpperCase()}`));
}

function dnssecOf(secureDns: unknown): boolean | null {
  if (!isObject(secureDns)) return null;
  if (typeof secureDns.delegationSigned === "boolean") return secureDns.delegationSigned;
  return listOf(secureDns.dsData).length + listOf(secureDns.keyData).length > 0 ? true : null;
}
