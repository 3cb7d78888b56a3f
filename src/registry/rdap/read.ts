import type { Indeterminate, Reason, Verdict } from "../../lifecycle/status.ts";
import { cleanText, hostOf, stageOf, statusListOf } from "../record.ts";
import { type JsonObject, objectsOf, parseObject, stringsOf } from "./json.ts";
import { registrationOf } from "./registration.ts";

const MAX_EXPLANATION_LENGTH = 2000;

const anyOf = (...patterns: RegExp[]) => new RegExp(patterns.map(({ source }) => source).join("|"));

const THROTTLED = /rate.?limit|too many|quota|limit exceeded|exceeded .{0,40}limit|throttl|too (?:frequent|fast)/;
const RESERVED = anyOf(
  /(?<!rights )\breserv(?:ed|ation)\b|\b(?:blocked|restricted|prohibited|premium)\b|usage restrictions|collision|violates/,
  /(?:not |un)available for registration|(?:domain|name) (?:is )?(?:not |un)available|can ?not be registered/,
);
const BEING_RELEASED = /\b(?:drop ?zone|auction)/;
const RESERVED_STATUS = /^(?:\w+ )?(?:reserved|blocked)$/;
const FREE_STATUS = /^(?:available|free|not registered)$/;
/** A 404 that is about the server or the question, and says nothing of the name. */
const NOT_AN_ANSWER = anyOf(
  /not (?:authoritative|supported|served|managed|implemented|(?:a )?valid)|unsupported|invalid|malformed|denied/,
  /maintenance|try again|temporar|internal|timed? ?out|(?:database|service|server) (?:is )?(?:unavailable|error|down)/,
  /no (?:rdap )?(?:service|server)|(?:route|page|endpoint) not found/,
  /\b(?:tld|zone) (?:\S+ )?(?:is )?not\b|(?:unknown|(?:about|for) (?:the|this)(?: requested)?) (?:tld|zone)\b/,
);
const NAME_NOT_FOUND = /(?<![^\s"':])([^\s"':]{1,253})["']? (?:was )?not found/;
/** A notice is terms of use, unless its title or its first words are about the name. */
const NOTE_TITLE = /reserved|blocked|restricted (?:name|domain)|prohibited/i;
const NOTE_OPENING = /^th(?:is|e) (?:requested )?(?:domain name|domain|name) (?:is|has been) /i;

const unknown = (reason: Reason): Indeterminate => ({ status: "indeterminate", reason });

/** What an RDAP reply says about a name. */
export function readRdap(httpStatus: number, body: string, name: string): Verdict | Indeterminate {
  if (httpStatus === 429) return unknown("throttled");
  if (httpStatus >= 500) return unknown("serverError");
  const json = parseObject(body);
  if (httpStatus === 200 && json && json.errorCode === undefined) return readRecord(json, name);

  const explanation = json ? explanationOf(json, name) : "";
  if (THROTTLED.test(explanation)) return unknown("throttled");
  if (httpStatus === 404) return readNotFound(body, json, explanation, name);
  return unknown(httpStatus >= 400 ? "refused" : "unreadable");
}

function readRecord(domain: JsonObject, name: string): Verdict | Indeterminate {
  const isDomain = stringsOf(domain.objectClassName).every((type) => type.toLowerCase() === "domain");
  if (!isDomain || hostOf(domain.ldhName ?? domain.unicodeName ?? domain.handle) !== name) return unknown("unreadable");
  const registration = registrationOf(domain);
  const { eppStatuses, createdAt, expiresAt } = registration;
  // A record that calls itself free is no proof either way.
  if (eppStatuses.some((word) => FREE_STATUS.test(word))) return unknown("unreadable");
  const isReserved = createdAt === null && expiresAt === null && eppStatuses.some((word) => RESERVED_STATUS.test(word));
  return isReserved ? { status: "reserved" } : { status: stageOf(eppStatuses, name), registration };
}

function readNotFound(
  body: string,
  json: JsonObject | null,
  explanation: string,
  name: string,
): Verdict | Indeterminate {
  if (body.trim() === "") return { status: "available" };
  if (!json || !isRdapNotFound(json)) return unknown("unreadable");
  if (BEING_RELEASED.test(explanation)) return { status: "pendingDelete", registration: registrationOf(json) };
  const missing = hostOf(explanation.match(NAME_NOT_FOUND)?.[1]) ?? name;
  if (missing !== name || NOT_AN_ANSWER.test(explanation)) return unknown("unreadable");
  return { status: RESERVED.test(explanation) ? "reserved" : "available" };
}

/** A gateway's `{"message": "Not Found"}` is JSON too, but the registry never saw the question. */
function isRdapNotFound(json: JsonObject): boolean {
  const isHeld = statusListOf(stringsOf(json.status)).some((word) => !FREE_STATUS.test(word));
  if (json.ldhName !== undefined && (json.events !== undefined || isHeld)) return false;
  if (json.errorCode === undefined) return json.rdapConformance !== undefined;
  return json.errorCode === 404 || json.errorCode === "404";
}

/** The error's own words. Terms of use are left out, and so is the name, which may itself say "reserved". */
function explanationOf(error: JsonObject, name: string): string {
  const notes = [...objectsOf(error.remarks), ...objectsOf(error.notices)].filter(
    ({ title, description }) => opensWith(NOTE_TITLE, title) || opensWith(NOTE_OPENING, description),
  );
  return [error, ...notes]
    .flatMap(({ title, description, message }) => [title, description, message].flatMap(stringsOf))
    .join(" ")
    .slice(0, MAX_EXPLANATION_LENGTH)
    .toLowerCase()
    .replace(/[\p{L}\p{M}\d-]+(?:\.[\p{L}\p{M}\d-]+)*/gu, (word) => (hostOf(word) === name ? "domain" : word));
}

function opensWith(pattern: RegExp, texts: unknown): boolean {
  return pattern.test(cleanText(stringsOf(texts)[0]) ?? "");
}
