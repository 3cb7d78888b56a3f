import { z } from "zod";
import { type ChannelDefinition, type ChannelOptions, refuse } from "../channel.ts";
import { groupIntoMessages } from "../grouping.ts";
import { sendMail } from "../mail.ts";
import { maskAddresses } from "../masks.ts";
import { LINK_TEXT, linesOf, type Notice, plainText, subjectOf } from "../notice.ts";
import { byteLength, day, defang, escapeMarkup } from "../text.ts";

const MAX_RECIPIENTS = 50;
/** Gmail hides whatever follows the first 102 KB. */
const MAX_HTML_BYTES = 80_000;

const ADDRESS = z.email({ pattern: z.regexes.html5Email }).max(254).regex(/@.+\./);

const COLOURS = { critical: "#d92d20", warning: "#f79009", info: "#2e90fa" };

export const email: ChannelDefinition = {
  help: {
    name: "Email",
    steps: [
      "Under Settings, set a sender address on a domain that has Email Routing in your Cloudflare account.",
      "On Cloudflare's free plan, verify each recipient there as a destination address.",
      "With no domain at Cloudflare, save a Resend API key under Settings instead.",
    ],
    target: { label: "To", placeholder: "ops@example.org, oncall@example.org" },
    options: [
      { key: "cc", label: "Cc", help: "Addresses, separated by commas." },
      { key: "subject", label: "Reminder subject", help: "For expiry reminders. May use $domain and $expiration." },
      {
        key: "body",
        label: "Reminder text",
        help: "For expiry reminders. May use $domain and $expiration.",
        multiline: true,
      },
    ],
  },
  // Resend takes two requests a second.
  messagesPerRun: 2,

  prepare({ target, options: { cc: typedCc, ...options } }) {
    const to = addressesIn(target);
    const cc = addressesIn(typedCc).filter((address) => !to.includes(address));
    const [toFault, ccFault] = [faultIn(to), faultIn(cc)];
    if (toFault || to.length === 0) return refuse("target", toFault ?? "Give at least one email address.");
    if (ccFault) return refuse("options.cc", ccFault);
    if (to.length + cc.length > MAX_RECIPIENTS) {
      return refuse("target", `An email can have at most ${MAX_RECIPIENTS} recipients, Cc included.`);
    }
    const copies = cc.length ? { cc: cc.join(", ") } : {};
    return { ok: true, config: { target: to.join(", "), options: { ...options, ...copies } } };
  },
  mask: ({ target, options }) => ({
    target: maskAddresses(target),
    options: { ...options, ...(options.cc && { cc: maskAddresses(options.cc) }) },
  }),

  compose: ({ target, options }, events, context) =>
    groupIntoMessages(events, context, {
      render: (notices) => contentOf(notices, options),
      fits: ({ html }) => byteLength(html) <= MAX_HTML_BYTES,
      send: (content, eventIds) =>
        sendMail(context, {
          ...content,
          to: addressesIn(target),
          cc: addressesIn(options.cc),
          idempotencyKey: eventIds.join(),
        }),
    }),
};

function addressesIn(text = ""): string[] {
  return [...new Set(text.split(/[,;]/).flatMap((address) => address.trim() || []))];
}

function faultIn(addresses: string[]): string | undefined {
  const index = addresses.findIndex((address) => !ADDRESS.safeParse(address).success);
  return index < 0 ? undefined : `Address ${index + 1} is not a plain email address, such as ops@example.org.`;
}

function contentOf(notices: Notice[], { subject, body }: ChannelOptions) {
  const parts = notices.map((notice) => {
    const own = body && fill(body, [notice]);
    return own ? { text: own, html: paragraph(own) } : { text: plainText(notice), html: htmlOf(notice) };
  });
  return {
    subject: (subject && fill(subject, notices)) || `[Dropwatch] ${subjectOf(notices)}`,
    text: parts.map(({ text }) => text).join("\n\n"),
    html: `<div style="font:15px/1.5 sans-serif;max-width:640px">\n${parts.map(({ html }) => html).join("\n")}\n</div>`,
  };
}

/** A template speaks of a coming expiry, so it gives nothing where it would disguise any other event. */
function fill(template: string, notices: Notice[]): string | undefined {
  const reminders = notices.flatMap(({ event }) => (event.event === "expiring" ? event : []));
  const [first] = reminders.sort((a, b) => Date.parse(a.details.expiresAt) - Date.parse(b.details.expiresAt));
  if (!first?.fqdn || reminders.length < notices.length) return undefined;
  // A reminder may go to a client, who should see their own name as they write it.
  const name = first.purpose === "own" ? first.fqdn : defang(first.fqdn);
  const domain = reminders.length > 1 ? `${name} and ${reminders.length - 1} more` : name;
  return template.replace(/\$(domain|expiration)/g, (_, key) =>
    key === "domain" ? domain : day(first.details.expiresAt),
  );
}

function htmlOf(notice: Notice): string {
  return [
    `<div style="border-left:4px solid ${COLOURS[notice.severity]};padding-left:12px;margin-bottom:24px">`,
    `<strong>${escapeMarkup(notice.title)}</strong>`,
    paragraph(linesOf(notice).join("\n")),
    notice.link ? `<a href="${notice.link}">${LINK_TEXT}</a>` : "",
    "</div>",
  ].join("\n");
}

function paragraph(text: string): string {
  return `<p style="margin:4px 0 12px">${escapeMarkup(text).replace(/\r?\n/g, "<br>\n")}</p>`;
}
