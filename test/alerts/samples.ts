import { env } from "cloudflare:workers";
import { composeMessages, prepareChannel } from "../../src/alerts/channels/index.ts";
import { summarise } from "../../src/alerts/wording.ts";
import { createOutbound } from "../../src/net/outbound.ts";
import { newId } from "../../src/store/ids.ts";
import { internet } from "../support/internet.ts";

export const DASHBOARD = "https://watch.example.org";

/** Every target and key below holds this, so that a leak of any is easy to see. */
export const SECRET = "hunter2";
const KEY = SECRET.padEnd(32, "x");

export const CHANNELS = {
  email: { target: `${SECRET}@example.org`, options: { cc: `${SECRET}-copy@example.org` } },
  teams: {
    target: `https://d0.1.environment.api.powerplatform.com:443/powerautomate/automations/direct/workflows/1?sig=${KEY}`,
  },
  slack: { target: `https://hooks.slack.com/services/T0/B0/${KEY}` },
  discord: { target: `https://discord.com/api/webhooks/1/${KEY}` },
  webhook: { target: `https://hooks.example.org/${SECRET}`, options: { token: KEY } },
  telegram: { target: `123456:${KEY}`, options: { chatId: "-1001" } },
  ntfy: { target: `https://ntfy.sh/${SECRET}`, options: { token: KEY } },
  pagerduty: { target: KEY },
};

export const SETTINGS = {
  alertFromAddress: "watch@example.org",
  resendApiKey: `re_${KEY}`,
  webhookHostAllowlist: ["*"],
  dashboardUrl: DASHBOARD,
};

export function contextWith(settings = {}, more = {}) {
  return { env, settings: { ...SETTINGS, ...settings }, outbound: createOutbound(1000), ...more };
}

export function prepare(type, input = {}, settings = {}) {
  return prepareChannel({ type, ...CHANNELS[type], ...input }, { ...SETTINGS, ...settings });
}

export function configOf(type, input = {}) {
  const prepared = prepare(type, input);
  if (!prepared.ok) throw new Error(prepared.message);
  return prepared.config;
}

/** Sends the events, and gives each message's result. */
export async function deliver(type, events, { config = configOf(type), context = contextWith() } = {}) {
  const results = [];
  for (const message of composeMessages(type, config, events, context)) results.push(await message.send());
  return results;
}

export const bodies = () => internet.receivers.received.map(({ body }) => JSON.parse(body));

function stringsIn(json) {
  if (typeof json === "string") return [json];
  return json && typeof json === "object" ? Object.values(json).flatMap(stringsIn) : [];
}

export const shownText = () => stringsIn(bodies()).join("\n");

/** The details of every event, with `text` wherever a user, a registry or a stranger's DNS chooses the words. */
export function detailsWith(text) {
  const [past, soon, later] = ["2026-03-02T08:00:00.000Z", "2027-01-12T19:00:00.000Z", "2027-01-12T22:00:00.000Z"];
  const forecast = { earliest: soon, latest: later, basis: text };
  const holder = { registrar: text, createdAt: past, abuseEmail: text };
  const finding = { code: "spfMissing", severity: "warning", title: text, fix: text };
  return {
    redemptionPeriod: { forecast: null },
    pendingDelete: { forecast },
    available: {},
    registered: holder,
    reserved: {},
    reregistered: { ...holder, previousCreatedAt: null, previousRegistrar: text },
    hold: { holds: ["client hold"] },
    holdLifted: { holds: ["client hold"] },
    registrarChanged: { before: text, after: text },
    nameserversChanged: { before: [], after: [text] },
    lockRemoved: { locks: ["client transfer prohibited"] },
    dropSoon: { forecast },
    expiring: { expiresAt: later, daysLeft: 2, verified: false },
    expired: { expiresAt: past, renewalUnconfirmed: true },
    renewed: { before: past, after: later },
    down: { reason: text },
    up: { downSince: past },
    dnsChanged: { changes: [{ type: "SPF", before: [text], after: [] }] },
    findingOpened: finding,
    findingResolved: finding,
    certificateExpiring: { expiresAt: later, daysLeft: 1, issuer: text, source: "issued" },
    activated: { addresses: ["192.0.2.1"], mailServers: [text] },
    blind: { subject: "registry", since: past, server: text, reason: text },
    channelFailing: { channelId: "1", channelLabel: text, since: past, error: text },
    budgetShort: { reason: text },
    digest: {
      period: "weekly",
      findings: [{ fqdn: "findings.example", ...finding }],
      expiries: [{ fqdn: "expiries.example", expiresAt: later }],
      drops: [{ fqdn: "drops.example", ...forecast }],
      more: true,
    },
    test: {},
  };
}

export function eventOf(event = "available", fields = {}) {
  const { fqdn = "examp1e.com", details = detailsWith("Harbour Names")[event] } = fields;
  return {
    id: newId(),
    event,
    fqdn,
    oldStatus: "pendingDelete",
    newStatus: "available",
    detectedAt: new Date(internet.now).toISOString(),
    purpose: "watch",
    label: "Phishing case",
    tags: ["acme"],
    summary: summarise({ event, details }, fqdn),
    details,
    rdap: { source: "rdap", statuses: [] },
    ...fields,
  };
}

export function everyEvent(text, fields = {}) {
  return Object.entries(detailsWith(text)).map(([event, details]) => eventOf(event, { details, ...fields }));
}
