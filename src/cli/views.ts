// How the API's objects are shown to people, where more than one command shows them.

import type { Added } from "../api/additions.ts";
import type { Budget } from "../api/schemas/budget.ts";
import type { DomainJson } from "../api/schemas/domain.ts";
import type { LookupJson } from "../api/schemas/registration.ts";
import { type Cell, table } from "./table.ts";
import { note, print } from "./terminal.ts";
import { counted, day, minute, number } from "./text.ts";

export function statusOf({ status, unconfirmed }: DomainJson): string {
  return unconfirmed ? `${status} (${unconfirmed} unconfirmed)` : status;
}

export function registrationFields(name: DomainJson | LookupJson): [string, Cell][] {
  const { forecast, abuse, dnssec } = name;
  return [
    ["Registered as", name.registrable === name.fqdn ? null : name.registrable],
    ["Should drop", forecast && `${minute(forecast.earliest)} to ${minute(forecast.latest)}. ${forecast.basis}`],
    ["Registrar", name.registrar],
    ["Created", day(name.createdAt)],
    ["Expires", day(name.expiresAt)],
    ["EPP statuses", name.eppStatuses],
    ["Name servers", name.nameservers],
    ["DNSSEC", dnssec === null ? null : dnssec ? "signed" : "unsigned"],
    ["Abuse contact", [abuse?.email ?? [], abuse?.phone ?? []].flat()],
  ];
}

export function loadOf({ neededPerMinute, capacityPerMinute, percent }: Budget): string {
  return `${neededPerMinute} of ${number(capacityPerMinute)} look-ups a minute (${percent}%)`;
}

export function noteRejections(rejected: { input: string; reason: string; line?: number | null }[]): void {
  note(rejected.map(({ input, reason, line }) => [line && `Line ${line}`, input, reason].filter(Boolean).join(": ")));
}

export function printAccepted({ accepted }: Added): void {
  print(
    table(accepted, {
      name: ({ fqdn }) => fqdn,
      purpose: ({ purpose }) => purpose,
      cadence: ({ cadenceMinutes }) => cadenceMinutes && `${cadenceMinutes} min`,
      tags: ({ tags }) => tags,
      label: ({ label }) => label,
    }),
  );
}

const DUPLICATES_NAMED = 10;

export function noteAdded({ accepted, rejected, duplicates, notes, dryRun, budgetBefore, budgetAfter }: Added): void {
  noteRejections(rejected);
  const named =
    duplicates.slice(0, DUPLICATES_NAMED).join(", ") + (duplicates.length > DUPLICATES_NAMED ? ", ..." : "");
  const verb = dryRun ? "Dry run: would add" : "Added";
  note([
    ...notes,
    ...(named ? [`Already watched, or given twice: ${named}`] : []),
    `${verb} ${counted(accepted.length, "name")}; ${counted(duplicates.length, "duplicate")}, ${number(rejected.length)} rejected.`,
    `Budget: ${loadOf(budgetAfter)}, from ${budgetBefore.neededPerMinute}.`,
    ...(budgetAfter.shortage ? [budgetAfter.shortage] : []),
  ]);
}
