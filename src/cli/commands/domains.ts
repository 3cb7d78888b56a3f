import type { Overview } from "../../api/overview.ts";
import type { DomainJson } from "../../api/schemas/domain.ts";
import { segment } from "../client.ts";
import { defineCommand, wholeNumber } from "../command.ts";
import { EXIT, Failure } from "../exit.ts";
import { type Cell, fields, table } from "../table.ts";
import { note, print, printJson } from "../terminal.ts";
import { bothForms, counted, day, minute } from "../text.ts";
import { registrationFields, statusOf } from "../views.ts";

const cadenceOf = ({ paused, checkEveryMinutes }: DomainJson) =>
  paused ? "paused" : checkEveryMinutes && `${checkEveryMinutes} min`;

export const list = defineCommand(
  {
    summary: "List the watchlist.",
    flags: {
      search: { value: "text", help: "Part of the name or the label." },
      status: { value: "status", list: true, help: "Such as registered, redemptionPeriod, pendingDelete, available." },
      purpose: { value: "watch|own", help: "Only names with this purpose." },
      tag: { value: "tag", help: "Only names with this tag." },
      paused: { help: "Only paused names." },
      problem: {
        value: "kind",
        help: "any, noChannel, checkFailing, findings, expiringCertificate or renewalUnconfirmed.",
      },
      sort: { value: "key", help: "name (default), status, expires, drop, checked or added." },
      reverse: { help: "Sort the other way." },
      limit: { value: "n", help: "At most this many. Default: all." },
    },
    examples: [
      "dropwatch list --status redemptionPeriod,pendingDelete --sort drop",
      "dropwatch list --tag harbour --json",
    ],
  },
  async ({ flags, client }) => {
    const { search: q, status, purpose, tag, paused, problem, sort } = flags;
    const query = { q, status, purpose, tag, paused, problem, sort, order: flags.reverse ? "desc" : "asc" };
    const domains = await client.list<DomainJson>("/domains", query, wholeNumber("limit", flags.limit));
    if (flags.json) {
      printJson(domains);
      return EXIT.done;
    }
    print(
      table(domains, {
        name: bothForms,
        status: statusOf,
        purpose: ({ purpose }) => purpose,
        expires: ({ expiresAt }) => day(expiresAt),
        "drops from": ({ forecast }) => forecast && minute(forecast.earliest),
        every: cadenceOf,
        problems: ({ problems }) => problems,
        tags: ({ tags }) => tags,
        label: ({ label }) => label,
      }),
    );
    const { warnings } = await client.get<Overview>("/overview");
    note([`${counted(domains.length, "name")}.`, ...warnings.map(({ message }) => `Warning: ${message}`)]);
    return EXIT.done;
  },
);

function healthFields({ health }: DomainJson): [string, Cell][] {
  if (!health) return [];
  const { up, downSince, downReason, uptimePercent, certificate, findings } = health;
  return [
    ["Up", up ? `${uptimePercent}% of the time` : null],
    ["Down since", downSince && `${minute(downSince)}. ${downReason}`],
    ["Certificate", certificate && `expires ${day(certificate.expiresAt)}`],
    ...findings.map(({ severity, title, muted }): [string, Cell] => [
      "Finding",
      `${title} (${muted ? "muted" : severity})`,
    ]),
    ["Health error", health.error],
  ];
}

export const show = defineCommand(
  { summary: "Show what is known about a watched name.", args: "<name>", examples: ["dropwatch show example.com"] },
  async ({ args: [name = ""], flags, client }) => {
    // Such a word could be a route beside /domains/:fqdn.
    if (/^[a-z-]+$/.test(name)) throw new Failure("usage", `${name} has no TLD. Give the whole name.`);
    const domain = await client.get<DomainJson>(`/domains/${segment(name)}`);
    if (flags.json) {
      printJson(domain);
      return EXIT.done;
    }
    print(
      fields([
        ["Name", bothForms(domain)],
        ["Status", statusOf(domain)],
        ["Since", minute(domain.statusSince)],
        ...registrationFields(domain),
        ["Renewal", domain.renewalUnconfirmed ? "unconfirmed: the registry added a year by itself" : null],
        ...healthFields(domain),
        ["Purpose", domain.purpose],
        ["Label", domain.label],
        ["Tags", domain.tags],
        ["Channels", domain.problems.includes("noChannel") ? "none enabled, so nobody is told" : domain.channels],
        [
          "Alerts on",
          domain.notifyOnIsDefault ? "the usual events for its purpose" : domain.notifyOn.join(", ") || "nothing",
        ],
        ["Checked every", cadenceOf(domain)],
        ["Last check", minute(domain.lastCheckedAt)],
        ["Next check", minute(domain.nextCheckAt)],
        ["Last error", domain.lastError],
        ["Note", domain.note],
      ]),
    );
    return EXIT.done;
  },
);
