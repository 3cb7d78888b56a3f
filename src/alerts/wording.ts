import type { Change, DropWindow, EventDetails, EventName, Severity } from "../lifecycle/events.ts";
import { clip, day, moment, oneLine, plural } from "./text.ts";

const MAX_SUMMARY_LENGTH = 600;

/** What is said about an event. Nothing here is escaped or defanged yet. */
export interface Wording {
  severity: Severity;
  /** A few words, which the name follows. */
  headline: string;
  /** One sentence. */
  summary: string;
  facts?: (string | false | null)[];
  next: string;
}

/** `isOwn`: the name is the user's or a client's, so that losing it is the danger, not missing its drop. */
type Writer<Name extends EventName> = (details: EventDetails[Name], name: string, isOwn: boolean) => Wording;

const NOTHING_TO_DO = "Nothing to do.";
const IF_UNPLANNED = "If nobody planned this, secure the registrar account and call the registrar now.";

const list = (items: string[]) => items.join(", ") || "none";
const fact = (label: string, value: string | null) => value && `${label}: ${value}`;
const span = ({ earliest, latest }: DropWindow) => `between ${moment(earliest)} and ${moment(latest)}`;
const inDays = (days: number) => (days > 1 ? `in ${days} days` : "within a day");
const through = (registrar: string | null) => (registrar ? ` through ${registrar}` : "");
const sentence = (text: string) => (/[.!?]$/.test(text) ? text : `${text}.`);

function forecastFacts(forecast: DropWindow | null): string[] {
  return forecast ? [`Expected to drop ${span(forecast)}`, `Basis: ${forecast.basis}`] : [];
}

function holderFacts({ createdAt, abuseEmail }: EventDetails["registered"]): (string | null)[] {
  return [fact("Created", createdAt && moment(createdAt)), fact("Abuse contact", abuseEmail)];
}

function afterRegistration(isOwn: boolean): string {
  return isOwn
    ? "Check that it is in your registrar account. If it is not, treat its site and mail as a stranger's."
    : "If this was not you, check what it hosts and report any abuse to the registrar.";
}

const WRITERS: { [Name in EventName]: Writer<Name> } = {
  redemptionPeriod: ({ forecast }, name, isOwn) => ({
    severity: isOwn ? "critical" : "warning",
    headline: "In redemption",
    summary: `${name} has been deleted and is in its redemption period, when only its holder can restore it.`,
    facts: forecastFacts(forecast),
    next: isOwn ? "Ask the registrar to restore it now." : "If you want the name, arrange a backorder before it drops.",
  }),
  pendingDelete: ({ forecast }, name, isOwn) => ({
    severity: isOwn ? "critical" : "warning",
    headline: "Pending delete",
    summary: `${name} is pending delete, the last stage before the registry releases it.`,
    facts: forecastFacts(forecast),
    next: isOwn
      ? "Ask the registrar whether it can still be restored, and place a backorder in case it cannot."
      : "Place a backorder now if you want the name.",
  }),
  available: (_, name) => ({
    severity: "critical",
    headline: "Not registered",
    summary: `${name} is not registered, though it may be premium or blocked.`,
    next: "If you want the name, try to register it now, before someone else does.",
  }),
  registered: (details, name, isOwn) => ({
    severity: "warning",
    headline: "Registered",
    summary: sentence(`${name} is now registered${through(details.registrar)}`),
    facts: holderFacts(details),
    next: afterRegistration(isOwn),
  }),
  reserved: (_, name) => ({
    severity: "info",
    headline: "Reserved",
    summary: `${name} is reserved or blocked by its registry.`,
    next: "It cannot be registered in the usual way. Ask a registrar whether the registry will release it.",
  }),

  reregistered: (details, name, isOwn) => ({
    severity: "critical",
    headline: "Registered again",
    summary: sentence(`${name} dropped between two checks and was registered again${through(details.registrar)}`),
    facts: [
      ...holderFacts(details),
      fact("Previously created", details.previousCreatedAt && moment(details.previousCreatedAt)),
      fact("Previous registrar", details.previousRegistrar),
    ],
    next: afterRegistration(isOwn),
  }),
  hold: ({ holds }, name, isOwn) => ({
    severity: isOwn ? "critical" : "info",
    headline: "On hold",
    summary: `${name} has been put on hold (${list(holds)}), which takes it out of DNS.`,
    next: isOwn
      ? "Ask the registrar why: unpaid fees and unverified contact details are common causes."
      : "Nothing yet. It may be deleted next, or the hold may be lifted.",
  }),
  holdLifted: ({ holds }, name, isOwn) => ({
    severity: isOwn ? "info" : "warning",
    headline: "Hold lifted",
    summary: `${name} is no longer on hold and can resolve again.`,
    facts: [fact("Lifted", holds.join(", "))],
    next: isOwn ? "Check that its site and mail are back." : "Check whether it is in use again, and report any abuse.",
  }),
  registrarChanged: ({ before, after }, name, isOwn) => ({
    severity: isOwn ? "critical" : "info",
    headline: "Registrar changed",
    summary: sentence(`${name} has moved from ${before} to ${after}`),
    next: isOwn ? IF_UNPLANNED : "Send any open abuse report to the new registrar.",
  }),
  nameserversChanged: ({ before, after }, name, isOwn) => ({
    severity: isOwn ? "critical" : "info",
    headline: "Name servers changed",
    summary: `The name servers of ${name} have changed at the registry.`,
    facts: [`Before: ${list(before)}`, `After: ${list(after)}`],
    next: isOwn ? IF_UNPLANNED : "Check whether it is being put to use.",
  }),
  lockRemoved: ({ locks }, name, isOwn) => ({
    severity: isOwn ? "critical" : "info",
    headline: "Lock removed",
    summary: `${name} has lost a lock (${list(locks)}).`,
    next: isOwn ? IF_UNPLANNED : "Nothing yet. A transfer or a deletion may follow.",
  }),
  dropSoon: ({ forecast }, name) => ({
    severity: "critical",
    headline: "Dropping soon",
    summary: `${name} is expected to drop ${span(forecast)}.`,
    facts: [`Basis: ${forecast.basis}`],
    next: "Place a backorder now: drop-catchers take a wanted name within seconds of its release.",
  }),

  expiring: ({ expiresAt, daysLeft, verified }, name, isOwn) => ({
    severity: isOwn ? severityOfDeadline(daysLeft) : "info",
    headline: `Expires ${inDays(daysLeft)}`,
    summary: `${name} expires ${inDays(daysLeft)}, on ${day(expiresAt)}.`,
    facts: [!verified && "The registry has not confirmed this date just now."],
    next: isOwn
      ? "Renew it, or check that automatic renewal is on and can be paid."
      : "Nothing yet. Its holder can still renew it.",
  }),
  expired: ({ expiresAt, renewalUnconfirmed }, name, isOwn) => ({
    severity: isOwn ? (renewalUnconfirmed ? "warning" : "critical") : "info",
    headline: renewalUnconfirmed ? "Renewal unconfirmed" : "Expired",
    summary: `${name} reached its expiry date on ${day(expiresAt)}${renewalUnconfirmed ? ", renewal unconfirmed" : ""}.`,
    facts: [renewalUnconfirmed && "The registry has added a year by itself, which does not show that anyone has paid."],
    next: isOwn
      ? "Check with the registrar that the renewal is paid, and pay it now if it is not."
      : "Nothing yet. Its holder can usually still renew it for some weeks.",
  }),
  renewed: ({ before, after }, name) => ({
    severity: "info",
    headline: "Renewed",
    summary: `${name} has been renewed until ${day(after)}.`,
    facts: [`Previous expiry: ${day(before)}`],
    next: NOTHING_TO_DO,
  }),

  down: ({ reason }, name, isOwn) => ({
    severity: isOwn ? "critical" : "info",
    headline: "Down",
    summary: sentence(`${name} is down: ${reason}`),
    next: isOwn ? "Check its DNS and its web server." : "Nothing yet. It is still being watched.",
  }),
  up: ({ downSince }, name) => ({
    severity: "info",
    headline: "Up again",
    summary: `${name} is up again, having been down since ${moment(downSince)}.`,
    next: NOTHING_TO_DO,
  }),
  dnsChanged: ({ changes }, name, isOwn) => ({
    severity: isOwn ? "warning" : "info",
    headline: "DNS changed",
    summary: `The ${list(changes.map(({ type }) => type))} records of ${name} have changed.`,
    facts: changes.flatMap(({ type, before, after }) => [
      `${type} before: ${list(before)}`,
      `${type} after: ${list(after)}`,
    ]),
    next: isOwn
      ? "If nobody planned this, restore the records and secure the DNS account."
      : "Check whether it is being put to use.",
  }),
  findingOpened: ({ severity, title, fix }, name) => ({
    severity,
    headline: "New finding",
    summary: sentence(`${name} has a new finding: ${title}`),
    next: fix,
  }),
  findingResolved: ({ title }, name) => ({
    severity: "info",
    headline: "Finding resolved",
    summary: sentence(`${name} no longer has this finding: ${title}`),
    next: NOTHING_TO_DO,
  }),
  certificateExpiring: ({ expiresAt, daysLeft, issuer, source }, name) => ({
    severity: severityOfDeadline(daysLeft),
    headline: "Certificate expiry",
    // Worded to stay true of a certificate that had already run out when it was first seen.
    summary: `The certificate of ${name} is not valid after ${moment(expiresAt)}.`,
    facts: [
      `Days left: ${Math.max(0, daysLeft)}`,
      fact("Issuer", issuer),
      source === "issued" && "This is the newest certificate in the public logs; the site may be serving another.",
    ],
    next: "Renew the certificate, or find out why its automatic renewal has not run.",
  }),
  activated: ({ addresses, mailServers }, name) => ({
    severity: "critical",
    headline: "Now active",
    summary: `${name} has gained ${gains(addresses, mailServers)}.`,
    facts: [fact("Addresses", addresses.join(", ")), fact("Mail servers", mailServers.join(", "))],
    next: "Check from a safe place what it hosts. If it is hostile, block it and report it to its registrar and host.",
  }),

  blind: ({ subject, since, server, reason }, name) => ({
    severity: subject === "name" ? "warning" : "critical",
    headline: subject === "cron" ? "Runs stopped" : "No answer",
    summary: {
      name: `There has been no usable answer about ${name} since ${moment(since)}.`,
      registry: `There has been no usable answer from ${server ?? "a registry"} since ${moment(since)}.`,
      resolvers: `No DNS resolver has answered since ${moment(since)}, so health is not being checked.`,
      cron: `Dropwatch's scheduled runs stopped at ${moment(since)}.`,
    }[subject],
    facts: [fact("Reason", reason), subject === "name" && fact("Server", server)],
    next:
      subject === "cron"
        ? "Check the Worker's cron trigger and logs at Cloudflare."
        : "A change would go unseen meanwhile, so check urgent names by hand. If it lasts, set another server.",
  }),
  channelFailing: ({ channelLabel, since, error }) => ({
    severity: "critical",
    headline: "Channel failing",
    summary: `Alerts have not reached the channel "${channelLabel}" since ${moment(since)}.`,
    facts: [fact("Last error", error)],
    next: "Mend the channel, send it a test, and then retry any failed deliveries.",
  }),
  budgetShort: ({ reason }) => ({
    severity: "warning",
    headline: "Budget short",
    summary: sentence(`Dropwatch is short of budget: ${reason}`),
    next: "Lengthen some cadences, pause names that no longer matter, or move to the paid plan.",
  }),

  digest: ({ period, drops, expiries, findings, more }) => ({
    severity: "info",
    headline: period === "daily" ? "Daily digest" : "Weekly digest",
    summary:
      `The ${period} digest lists ${plural(drops.length, "coming drop")}, ${plural(expiries.length, "expiry date")} ` +
      `and ${plural(findings.length, "open finding")}.`,
    facts: [
      ...drops.map((drop) => `Drop: ${drop.fqdn}, ${span(drop)}`),
      ...expiries.map(({ fqdn, expiresAt }) => `Expiry: ${fqdn}, on ${day(expiresAt)}`),
      ...findings.map(({ fqdn, severity, title }) => `Finding (${severity}): ${fqdn}, ${title}`),
      more && "There are more than a digest holds; the dashboard has them all.",
    ],
    next: drops.length + expiries.length + findings.length ? "Go through them in the dashboard." : NOTHING_TO_DO,
  }),
  test: () => ({
    severity: "info",
    headline: "Test",
    summary: "This is a test message from Dropwatch.",
    next: "Nothing to do: this channel works.",
  }),
};

function severityOfDeadline(daysLeft: number): Severity {
  if (daysLeft <= 3) return "critical";
  return daysLeft <= 14 ? "warning" : "info";
}

function gains(addresses: string[], mailServers: string[]): string {
  if (mailServers.length === 0) return "an address, so it can serve a site";
  return addresses.length ? "an address and mail servers" : "mail servers, so it can receive mail";
}

export function word<Name extends EventName>(
  { event, details }: { event: Name; details: EventDetails[Name] },
  fqdn: string | null,
  isOwn: boolean,
): Wording {
  return WRITERS[event](details, fqdn ?? "a domain", isOwn);
}

/** The event's one-sentence summary. Names in it are plain; a channel defangs them. */
export function summarise(change: Change, fqdn: string | null): string {
  return clip(oneLine(word(change, fqdn, false).summary), MAX_SUMMARY_LENGTH);
}
