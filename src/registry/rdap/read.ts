import type { Indeterminate, Reason, Verdict } from "../../lifecycle/status.ts";
import { cleanText, hostOf, stageOf } from "../record.ts";
import { type JsonObject, objectsOf, parseObject, stringsOf } from "./json.ts";
import { registrationOf } from "./registration.ts";

const MAX_EXPLANATION_LENGTH = 2000;

const THROTTLED = /rate.?limit|too many|quota|limit exceeded|exceeded .{0,40}limit|throttl|too (?:frequent|fast)/;
const RESERVED =
  /(?<!rights )\breserved\b|\b(?:blocked|restricted|prohibited)\b|(?:not |un)available for registration|cannot be registered/;
const RESERVED_STATUS = /^(?:\w+ )?(?:reserved|blocked)$/;
/** A 404 that is about the server or the question, and says nothing of the name. */
const NOT_AN_ANSWER =
  /not (?:authoritative|supported|served|managed|implemented)|unsupported|invalid|malformed|maintenance|try again|temporar|internal|denied|no (?:rdap )?(?:service|server)|unknown (?:tld|zone)|(?:tld|zone|route|page|endpoint) not found/;

const unknown = (reason: Reason): Indeterminate => ({ status: "indeterminate", reason });

/** What an RDAP reply says about a name. */
export function readRdap(httpStatus: number, body: string, name: string): Verdict | Indeterminate {
  if (httpStatus === 429) return unknown("throttled");
  if (httpStatus >= 500) return unknown("serverError");
  const json = parseObject(body);
  if (httpStatus === 200 && json && json.errorCode === undefined) return readRecord(json, name);

  const explanation = json ? explanationOf(json, name) : "";
  if (THROTTLED.test(explanation)) return unknown("throttled");
  if (httpStatus === 404) return readNotFound(body, json, explanation);
  return unknown(httpStatus >= 400 ? "refused" : "unreadable");
}

function readRecord(domain: JsonObject, name: string): Verdict | Indeterminate {
  const isDomain = stringsOf(domain.objectClassName).every((type) => type.toLowerCase() === "domain");
  if (!isDomain || hostOf(domain.ldhName ?? domain.unicodeName ?? domain.handle) !== name) return unknown("unreadable");
  const registration = registrationOf(domain);
  const { eppStatuses, createdAt, expiresAt } = registration;
  const isReserved = createdAt === null && expiresAt === null && eppStatuses.some((word) => RESERVED_STATUS.test(word));
  return isReserved ? { status: "reserved" } : { status: stageOf(eppStatuses, name), registration };
}

function readNotFound(body: string, json: JsonObject | null, explanation: string): Verdict | Indeterminate {
  if (body.trim() === "") return { status: "available" };
  if (!json || !isRdapNotFound(json)) return unknown("unreadable");
  if (NOT_AN_ANSWER.test(explanation)) return unknown("unreadable");
  return { status: RESERVED.test(explanation) ? "reserved" : "available" };
}

/** A gateway's `{"message": "Not Found"}` is JSON too, but the registry never saw the question. */
function isRdapNotFound(json: JsonObject): boolean {
  if (json.ldhName !== undefined && json.events !== undefined) return false;
  if (json.errorCode === undefined) return json.rdapConformance !== undefined;
  return json.errorCode === 404 || json.errorCode === "404";
}

/** The error's own words. Terms of use are left out, and so is the name, which may itself say "reserved". */
function explanationOf(error: JsonObject, name: string): string {
  const notes = [...objectsOf(error.remarks), ...objectsOf(error.notices)].filter(({ title }) =>
    stringsOf(title).some((text) =>
      /reserved|blocked|restricted (?:name|domain)|prohibited/i.test(cleanText(text) ?? ""),
    ),
  );
  return [error, ...notes]
    .flatMap(({ title, description, message }) => [title, description, message].flatMap(stringsOf))
    .join(" ")
    .slice(0, MAX_EXPLANATION_LENGTH)
    .toLowerCase()
    .replaceAll(name, "");
}
