import type { Event, Severity } from "../lifecycle/events.ts";
import { unicodeOf } from "../names/normalise.ts";
import { clip, defang, moment } from "./text.ts";
import { type Wording, word } from "./wording.ts";

const MAX_TITLE_LENGTH = 120;
const MAX_LINK_LENGTH = 500;
const ABRIDGED = "(Too long for this service. The dashboard has the rest.)";

export const LINK_TEXT = "Open in Dropwatch";

/** An event as people read it. Each text is one line, defanged, and still to be escaped for the service. */
export interface Notice {
  event: Event;
  severity: Severity;
  title: string;
  summary: string;
  facts: string[];
  /** The label and tags; empty when there are none. */
  client: string;
  next: string;
  /** Into the dashboard. It holds no character that needs escaping in Markdown, Slack's format or HTML. */
  link: string | null;
}

export function noticeOf(event: Event, dashboardUrl: string | null): Notice {
  const { fqdn, label, tags } = event;
  const { severity, headline, summary, facts = [], next } = wordingOf(event);
  const unicode = fqdn && unicodeOf(fqdn);
  return {
    event,
    severity,
    title: clip(defang(fqdn ? `${headline}: ${fqdn}` : headline), MAX_TITLE_LENGTH),
    summary: defang(summary),
    facts: [unicode !== fqdn && `Reads as: ${unicode}`, ...facts].flatMap((fact) => (fact ? defang(fact) : [])),
    client: defang([label && `Label: ${label}`, tags.length && `Tags: ${tags.join(", ")}`].filter(Boolean).join(" · ")),
    next: defang(next),
    link: dashboardLink(dashboardUrl, fqdn),
  };
}

function wordingOf(event: Event): Wording {
  try {
    return word(event, event.fqdn, event.purpose === "own");
  } catch {
    // An event that another version stored must still go out, and must not hold up those behind it.
    return { severity: "warning", headline: event.event, summary: event.summary, next: "See the dashboard." };
  }
}

export function dashboardLink(dashboardUrl: string | null, fqdn: string | null): string | null {
  const url = URL.parse(dashboardUrl ?? "");
  if (url?.protocol !== "https:" && url?.protocol !== "http:") return null;
  const path = `${url.pathname.replace(/\/$/, "")}/${fqdn ? `#/domains/${fqdn}` : ""}`;
  const link = url.origin + path.replace(/[()|&'*[\]]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
  return link.length <= MAX_LINK_LENGTH ? link : null;
}

/** What follows the title: what happened, to which client, when, and what to do. */
export function linesOf({ event, summary, facts, client, next }: Notice): string[] {
  return [summary, ...facts, client, `Detected: ${moment(event.detectedAt)}`, `Next: ${next}`].filter(Boolean);
}

export function plainText(notice: Notice): string {
  return [notice.title, ...linesOf(notice), notice.link].filter(Boolean).join("\n");
}

/** A subject for notices that are in order of urgency. */
export function subjectOf([first, ...others]: Notice[]): string {
  return `${first?.title}${others.length ? ` (and ${others.length} more)` : ""}`;
}

/** The notice with each of its parts held to `room` characters, and a line that says so. */
export function abridge(notice: Notice, room: number): Notice {
  const facts: string[] = [];
  let left = room;
  for (const fact of notice.facts) {
    if (left <= 0) break;
    facts.push(clip(fact, left));
    left -= fact.length;
  }
  const { summary, client, next } = notice;
  return {
    ...notice,
    summary: clip(summary, room),
    facts: [...facts, ABRIDGED],
    client: clip(client, room),
    next: clip(next, room),
  };
}
