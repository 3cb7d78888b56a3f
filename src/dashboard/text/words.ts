// What the dashboard calls the API's values. The types fail the build when the API gains one.

import type { EventName, Me, Purpose, Status } from "../api/types.ts";

export type Tone = "neutral" | "good" | "info" | "warn" | "bad";

export const STATUS_NAMES: Record<Status, string> = {
  registered: "Registered",
  redemptionPeriod: "Redemption",
  pendingDelete: "Pending delete",
  available: "Available",
  reserved: "Reserved",
  unknown: "Not known yet",
};

export const PURPOSE_NAMES: Record<Purpose, string> = { watch: "Watched", own: "Owned" };

export const METHOD_NAMES: Record<Me["method"], string> = {
  adminToken: "Admin token",
  emailCode: "Email code",
  handedCode: "Code from an admin",
  passkey: "Passkey",
  apiToken: "API token",
  access: "Cloudflare Access",
};

export type EventGroup = "Status" | "Registry" | "Expiry" | "Health" | "Dropwatch";

export const EVENTS: Record<EventName, [name: string, group: EventGroup, tone: Tone]> = {
  redemptionPeriod: ["Redemption", "Status", "warn"],
  pendingDelete: ["Pending delete", "Status", "bad"],
  available: ["Available", "Status", "good"],
  registered: ["Registered", "Status", "info"],
  reserved: ["Reserved", "Status", "neutral"],
  reregistered: ["Registered again", "Registry", "bad"],
  hold: ["On hold", "Registry", "warn"],
  holdLifted: ["Hold lifted", "Registry", "info"],
  registrarChanged: ["Registrar changed", "Registry", "warn"],
  nameserversChanged: ["Name servers changed", "Registry", "warn"],
  lockRemoved: ["Lock removed", "Registry", "warn"],
  dropSoon: ["Dropping soon", "Registry", "warn"],
  expiring: ["Expiring", "Expiry", "warn"],
  expired: ["Expired", "Expiry", "bad"],
  renewed: ["Renewed", "Expiry", "good"],
  down: ["Down", "Health", "bad"],
  up: ["Up again", "Health", "good"],
  dnsChanged: ["DNS changed", "Health", "info"],
  findingOpened: ["New finding", "Health", "warn"],
  findingResolved: ["Finding resolved", "Health", "good"],
  certificateExpiring: ["Certificate expiring", "Health", "warn"],
  activated: ["Gained a site or mail", "Health", "warn"],
  blind: ["No answer", "Dropwatch", "bad"],
  channelFailing: ["Channel failing", "Dropwatch", "bad"],
  budgetShort: ["Budget short", "Dropwatch", "warn"],
  digest: ["Digest", "Dropwatch", "neutral"],
  test: ["Test", "Dropwatch", "neutral"],
};

/** The events that are stored, by group. */
export const EVENT_GROUPS: Map<EventGroup, EventName[]> = Map.groupBy(
  (Object.keys(EVENTS) as EventName[]).filter((event) => event !== "test"),
  (event) => EVENTS[event][1],
);

/** `otherTld` becomes "Other TLD". */
export function inWords(camelCase: string): string {
  const words = camelCase.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return words.replace(/\b(tld|idn)\b|^./g, (part) => part.toUpperCase());
}

const BROWSERS = { Edge: /Edg/, Firefox: /Firefox|FxiOS/, Chrome: /Chrome|CriOS/, Safari: /Safari/ };
const SYSTEMS = { iOS: /iPhone|iPad/, Android: /Android/, Windows: /Windows/, macOS: /Macintosh/, Linux: /Linux/ };

/** "Firefox on Linux", or the User-Agent as it is when that is no browser's. */
export function browserName(agent: string): string {
  const find = (marks: Record<string, RegExp>) => Object.entries(marks).find(([, mark]) => mark.test(agent))?.[0];
  const [browser, system] = [find(BROWSERS), find(SYSTEMS)];
  return browser && system ? `${browser} on ${system}` : agent;
}
