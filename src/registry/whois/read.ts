import type { Indeterminate, Registration, TakenStatus, Verdict } from "../../lifecycle/status.ts";
import { DAY, HOUR, MINUTE, SECOND } from "../../lifecycle/time.ts";
import { tldOf } from "../../names/normalise.ts";
import { eppStatusOf, hostOf, stageOf } from "../record.ts";
import { type Dialect, dialectOf } from "./dialects.ts";
import { type Field, paragraphsOf } from "./fields.ts";
import { LABELS, RECORD_PART } from "./labels.ts";
import { linesOf } from "./lines.ts";
import {
  ANOTHER_SUBJECT,
  BEING_RELEASED,
  HOLD_REMARK,
  NAME_IS_HELD,
  NOT_FOUND,
  RESERVED,
  RESERVED_STATUS,
  TAKEN_STATUS,
  TROUBLES,
} from "./phrases.ts";
import { isField, registrationOf, statusTextsOf, valuesOf } from "./registration.ts";
import { firstSentenceOf, plainWordsFor, type Sentence, sentencesOf } from "./sentences.ts";

const UNREADABLE: Indeterminate = { status: "indeterminate", reason: "unreadable" };

const WEB_PAGE = /^(?:<(?:!doctype|html|head|body|title|h1|\?xml)|HTTP\/\d|\{)/i;
const WAIT = /\b(?:wait|in|for|after|least) (\d+(?:\.\d+)?) (second|minute|hour)/;
const UNITS = new Map(Object.entries({ second: SECOND, minute: MINUTE, hour: HOUR }));

/**
 * What a WHOIS reply says about a name. A record outweighs every sentence around it, and "available" comes last:
 * it needs a sentence that says so, and nothing in the reply that says otherwise.
 */
export function readWhois(reply: string, name: string): Verdict | Indeterminate {
  if (WEB_PAGE.test(reply.trimStart().slice(0, 10))) return UNREADABLE;
  const dialect = dialectOf(name);
  const lines = linesOf(reply);
  const paragraphs = paragraphsOf(lines);
  const fields = paragraphs.flat();
  const subject = subjectOf(fields, name);
  if (subject === "another") return UNREADABLE;

  const registration = registrationOf(paragraphs, dialect);
  const shown = shownBy(registration, name, dialect);
  const plain = plainWordsFor(name);
  // The bare word "free" is a verdict only as a field's value.
  const saysFree = (value: string) => plain(value) === "free" || isNotFound(plain(firstSentenceOf(value)), dialect);
  const hasFreeStatus = statusTextsOf(paragraphs).some(saysFree);

  if (hasRecord(registration)) {
    if (hasFreeStatus || (subject === "unstated" && !reply.toLowerCase().includes(name))) return UNREADABLE;
    return shown === "reserved" ? { status: shown } : { status: shown ?? "registered", registration };
  }

  const sentences = sentencesOf(lines, name);
  const trouble = troubleIn(sentences);
  if (trouble) return trouble;

  const verdicts = sentences.filter(({ standsAlone }) => standsAlone).map(({ words }) => words);
  const saysReserved = verdicts.some((words) => RESERVED.test(words) || words === dialect.reserved);
  if (!shown && verdicts.some((words) => BEING_RELEASED.test(words))) return { status: "pendingDelete", registration };
  if (shown === "reserved" || (saysReserved && !shown)) return { status: "reserved" };

  const saysNotFound = hasFreeStatus || verdicts.some((words) => isNotFound(words, dialect));
  if (shown || valuesOf(fields, LABELS.holder).length > 0) {
    return subject === "ours" && !saysNotFound ? { status: shown ?? "registered", registration } : UNREADABLE;
  }
  const isDoubted =
    fields.some((field) => castsDoubt(field, saysFree)) ||
    sentences.some(({ words }) => NAME_IS_HELD.test(words)) ||
    verdicts.some((words) => HOLD_REMARK.test(words));
  return saysNotFound && !isDoubted ? { status: "available" } : UNREADABLE;
}

/** Whether a field takes a "not found" back, or shows it to be only a value in a record. */
function castsDoubt({ key, heading, value }: Field, saysFree: (value: string) => boolean): boolean {
  if (key === "available") return /^(?:no\.?$|\d)/i.test(value);
  if (RECORD_PART.test(key) || RECORD_PART.test(heading)) return saysFree(value);
  return LABELS.status.test(key) && !saysFree(value);
}

/** Which name the reply says it is about. */
function subjectOf(fields: Field[], name: string): "ours" | "another" | "unstated" {
  const words = fields.filter(isField(LABELS.name)).flatMap(({ value }) => value.split(/[ /()[\]"',]+/));
  // A few registries leave their TLD off.
  if (words.some((word) => hostOf(word) === name || hostOf(`${word}.${tldOf(name)}`) === name)) return "ours";
  return words.some(hostOf) ? "another" : "unstated";
}

function hasRecord({ createdAt, expiresAt, registrar, nameservers }: Registration): boolean {
  return createdAt !== null || expiresAt !== null || registrar !== null || nameservers.length > 0;
}

/** What the statuses show, if anything. */
function shownBy(registration: Registration, name: string, dialect: Dialect): TakenStatus | "reserved" | undefined {
  const { eppStatuses: statuses, expiresAt, nameservers } = registration;
  const local = Object.entries(dialect.statuses ?? {}).find(([status]) => statuses.includes(status));
  if (local) return local[1];
  const stage = stageOf(statuses, name);
  if (stage !== "registered") return stage;
  // A withheld name that runs out is somebody's. So is a delegated one, unless the registry reserved it for itself.
  const isInUse = expiresAt !== null || (nameservers.length > 0 && !statuses.includes("reserved"));
  if (!isInUse && statuses.some((status) => RESERVED_STATUS.test(status))) return "reserved";
  return statuses.some((status) => TAKEN_STATUS.test(status) || eppStatusOf(status)) ? "registered" : undefined;
}

function isNotFound(words: string, dialect: Dialect): boolean {
  return words === dialect.notFound || (NOT_FOUND.test(words) && !ANOTHER_SUBJECT.test(words));
}

function troubleIn(sentences: Sentence[]): Indeterminate | undefined {
  const [reason] = TROUBLES.find(([, pattern]) => sentences.some(({ words }) => pattern.test(words))) ?? [];
  if (!reason) return undefined;
  const [, count, unit = ""] = sentences.map(({ words }) => words.match(WAIT)).find(Boolean) ?? [];
  const retryAfter = Math.min(DAY, Number(count) * (UNITS.get(unit) ?? 0));
  return { status: "indeterminate", reason, ...(reason === "throttled" && retryAfter > 0 && { retryAfter }) };
}
