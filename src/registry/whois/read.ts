import type { Indeterminate, Registration, TakenStatus, Verdict } from "../../lifecycle/status.ts";
import { HOUR, MINUTE, SECOND } from "../../lifecycle/time.ts";
import { tldOf } from "../../names/normalise.ts";
import { eppStatusOf, hostOf, stageOf } from "../record.ts";
import { type Dialect, dialectOf } from "./dialects.ts";
import { type Field, paragraphsOf } from "./fields.ts";
import { LABELS } from "./labels.ts";
import { linesOf } from "./lines.ts";
import * as says from "./phrases.ts";
import { registrationOf, statusTextsOf, valuesOf } from "./registration.ts";
import { plainWordsFor, type Sentence, sentencesOf } from "./sentences.ts";

const UNREADABLE: Indeterminate = { status: "indeterminate", reason: "unreadable" };

const UNITS = new Map(Object.entries({ second: SECOND, minute: MINUTE, hour: HOUR }));

/**
 * What a WHOIS reply says about a name. A record outweighs every sentence around it, and "available" comes last:
 * it needs a sentence that says so, and nothing in the reply that says otherwise.
 */
export function readWhois(reply: string, name: string): Verdict | Indeterminate {
  if (/^\s*(?:<(?:!doctype|html|head|body|\?xml)|HTTP\/\d)/i.test(reply.slice(0, 1000))) return UNREADABLE;
  const dialect = dialectOf(name);
  const lines = linesOf(reply);
  const paragraphs = paragraphsOf(lines);
  const fields = paragraphs.flat();
  const subjects = subjectsOf(fields);
  if (subjects.length > 0 && !subjects.includes(name)) return UNREADABLE;

  const registration = registrationOf(paragraphs, dialect);
  const statuses = statusTextsOf(paragraphs).map(plainWordsFor(name));
  const sentences = sentencesOf(lines, name);
  const stage = stageIn(registration.eppStatuses, dialect);
  const taken: Verdict = { status: stage ?? "registered", registration };
  const isFree = statuses.some((status) => says.NOT_FOUND.test(status));
  const isWithheld =
    !stage && registration.eppStatuses.some((status) => says.RESERVED_STATUS.test(status.replaceAll("_", " ")));

  if (hasRecord(registration)) {
    if (isFree || !(subjects.length > 0 || reply.toLowerCase().includes(name))) return UNREADABLE;
    return isWithheld && !registration.expiresAt && !registration.nameservers.length ? { status: "reserved" } : taken;
  }

  const trouble = troubleIn(sentences);
  if (trouble) return trouble;
  const verdicts = sentences.filter(({ standsAlone }) => standsAlone).map(({ words }) => words);
  if (isWithheld || (!stage && verdicts.some((words) => says.RESERVED.test(words)))) return { status: "reserved" };

  const isTaken = stage !== undefined || valuesOf(fields, LABELS.holder).length > 0;
  const isNotFound = isFree || verdicts.some((words) => says.NOT_FOUND.test(words) && !namesAnother(words, name));
  if (isTaken) return subjects.length > 0 && !isNotFound ? taken : UNREADABLE;
  // A status that we do not know may be the one that takes the "not found" back.
  return isNotFound && (isFree || statuses.length === 0) ? { status: "available" } : UNREADABLE;
}

/** The names that the reply says it is about. */
function subjectsOf(fields: Field[]): string[] {
  const words = valuesOf(fields, LABELS.name).flatMap((value) => value.split(/[ /()[\]"',]+/));
  return words.flatMap((word) => hostOf(word) ?? []);
}

function hasRecord({ createdAt, expiresAt, registrar, nameservers }: Registration): boolean {
  return createdAt !== null || expiresAt !== null || registrar !== null || nameservers.length > 0;
}

/** The stage that the statuses show, or `undefined` when none of them shows that the name is registered. */
function stageIn(statuses: string[], { stages = {} }: Dialect): TakenStatus | undefined {
  const some = (pattern: RegExp) => statuses.some((status) => pattern.test(status));
  const local = Object.entries(stages).find(([status]) => statuses.includes(status));
  if (local) return local[1];
  if (stageOf(statuses) === "redemptionPeriod" || some(says.REDEMPTION_STATUS)) return "redemptionPeriod";
  if (some(says.PENDING_DELETE_STATUS)) return "pendingDelete";
  if (some(says.RESERVED_STATUS)) return undefined;
  return some(says.TAKEN_STATUS) || statuses.some(eppStatusOf) ? "registered" : undefined;
}

function troubleIn(sentences: Sentence[]): Indeterminate | undefined {
  const [reason] = says.TROUBLES.find(([, pattern]) => sentences.some(({ words }) => pattern.test(words))) ?? [];
  if (!reason) return undefined;
  const waits = sentences.map(({ words }) =>
    words.match(/\b(?:wait|in|for|after) (\d+(?:\.\d+)?) (second|minute|hour)/),
  );
  const [, count, unit = ""] = waits.find(Boolean) ?? [];
  const retryAfter = Number(count) * (UNITS.get(unit) ?? 0);
  return { status: "indeterminate", reason, ...(reason === "throttled" && retryAfter > 0 && { retryAfter }) };
}

/** A server that mangles the question answers "no match" for something else. */
function namesAnother(words: string, name: string): boolean {
  return words.split(" ").some((word) => /\p{L}\.\p{L}{2}/u.test(word) || word.endsWith(`.${tldOf(name)}`));
}
