import type { HttpReply } from "../../net/outbound.ts";
import { type ChannelDefinition, refuse } from "../channel.ts";
import { groupIntoMessages } from "../grouping.ts";
import { SERVICE_HOSTS } from "../hosts.ts";
import { maskKey } from "../masks.ts";
import { LINK_TEXT, linesOf, type Notice } from "../notice.ts";
import { type Diagnosis, postToTarget } from "../post.ts";
import { checkUrl } from "../targets.ts";
import { byteLength, clip, defang } from "../text.ts";

const MAX_SUMMARY_LENGTH = 1024;
const MAX_SOURCE_LENGTH = 255;
const MAX_BYTES = 500_000;

const endpointOf = (region?: string) => `https://events.${region === "eu" ? "eu." : ""}pagerduty.com/v2/enqueue`;

/** One alert per event, keyed by the event's id, so that a retry pages nobody twice. */
export const pagerduty: ChannelDefinition = {
  help: {
    name: "PagerDuty",
    steps: [
      "Open a service's Integrations tab and add Events API v2.",
      "Paste its integration key here. A test opens a real alert, of severity info.",
    ],
    target: { label: "Integration key", placeholder: "32 letters and digits" },
    options: [{ key: "region", label: "Service region", help: "us (the default) or eu." }],
  },
  // Half of the 120 a minute that a key may send, since other tools may share it.
  messagesPerRun: 60,
  recognises: (url) => SERVICE_HOSTS.pagerduty.includes(url.hostname),

  prepare({ target, options }, settings) {
    const url = URL.parse(target);
    const key = url ? url.pathname.match(/^\/integration\/([^/]+)/)?.[1] : target;
    const region = options.region?.toLowerCase() ?? (url?.hostname.includes(".eu.") ? "eu" : "us");
    if (!key || !/^[a-z\d]{32}$/i.test(key)) {
      return refuse("target", "Give the integration key of an Events API v2 integration: 32 letters and digits.");
    }
    if (region !== "us" && region !== "eu") return refuse("options.region", "The region is us or eu.");
    const checked = checkUrl(endpointOf(region), settings.webhookHostAllowlist);
    return checked.ok ? { ok: true, config: { target: key, options: { region } } } : refuse("target", checked.message);
  },
  mask: ({ target, options }) => ({ target: maskKey(target), options }),

  compose: ({ target, options }, events, context) =>
    groupIntoMessages(events, context, {
      render: ([notice]) => JSON.stringify({ routing_key: target, ...(notice && alertOf(notice)) }),
      fits: (body, notices) => notices.length === 1 && byteLength(body) <= MAX_BYTES,
      send: (body) => postToTarget(context, { url: endpointOf(options.region), body, diagnose }),
    }),
};

function alertOf(notice: Notice) {
  const { event, severity, summary, link } = notice;
  return {
    event_action: "trigger",
    dedup_key: event.id,
    client: "Dropwatch",
    links: link ? [{ href: link, text: LINK_TEXT }] : [],
    payload: {
      summary: clip(summary, MAX_SUMMARY_LENGTH),
      source: clip(defang(event.fqdn ?? "Dropwatch"), MAX_SOURCE_LENGTH),
      severity,
      timestamp: event.detectedAt,
      class: event.event,
      custom_details: { message: linesOf(notice).join("\n") },
    },
  };
}

function diagnose({ status }: HttpReply): Diagnosis | undefined {
  return status === 400 ? { advice: "Check the integration key and the service region.", permanent: true } : undefined;
}
