import { type Watched, wants } from "../lifecycle/domain.ts";
import type { Change, Event } from "../lifecycle/events.ts";
import type { Status } from "../lifecycle/status.ts";
import { iso } from "../lifecycle/time.ts";
import type { Channel } from "../store/channels.ts";
import type { Alert } from "../store/events.ts";
import { newId } from "../store/ids.ts";
import { summarise } from "./wording.ts";

/** Every change is recorded as an event; only those that the domain asks for go to its channels. */
export function raiseFor(domain: Watched, change: Change, oldStatus: Status, now: number): Alert {
  const { fqdn, settings, knowledge } = domain;
  const isTurn = change.event === knowledge.status || change.event === "reregistered";
  const event: Event = {
    ...eventOf(change, now, fqdn),
    oldStatus: isTurn ? oldStatus : knowledge.status,
    newStatus: knowledge.status,
    purpose: settings.purpose,
    label: settings.label,
    tags: settings.tags,
    rdap: { source: knowledge.source, statuses: knowledge.registration?.eppStatuses ?? [] },
  };
  return { event, channels: wants(settings, change.event) ? settings.channels : [] };
}

/** An event about Dropwatch itself goes to the channels that take those. */
export function raiseSystem(change: Change, channels: Channel[], now: number): Alert {
  return {
    event: eventOf(change, now),
    channels: channels.filter(({ systemAlerts }) => systemAlerts).map(({ id }) => id),
  };
}

export function eventOf(change: Change, now: number, fqdn: string | null = null): Event {
  return {
    id: newId(now),
    ...change,
    fqdn,
    oldStatus: null,
    newStatus: null,
    detectedAt: iso(now),
    purpose: null,
    label: null,
    tags: [],
    summary: summarise(change, fqdn),
    rdap: { source: null, statuses: [] },
  };
}
