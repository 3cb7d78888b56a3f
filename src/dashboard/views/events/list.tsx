import type { VNode } from "preact";
import type { Event } from "../../api/types.ts";
import { Badge } from "../../components/badge.tsx";
import { Card } from "../../components/layout.tsx";
import { Paged } from "../../components/states.tsx";
import { Time } from "../../components/time.tsx";
import type { Pages } from "../../state/load.ts";
import { zone } from "../../state/preferences.ts";
import { linkTo, linkToDomain } from "../../state/route.ts";
import { formatTime } from "../../text/time.ts";
import { EVENTS } from "../../text/words.ts";

export function EventList({ events, empty }: { events: Pages<Event>; empty: VNode }): VNode {
  const chosen = zone.use();
  const byDay = (items: Event[]) => [...Map.groupBy(items, ({ detectedAt }) => formatTime(detectedAt, "date", chosen))];
  return (
    <Card flush>
      <Paged from={events} empty={empty}>
        {(items) => (
          <>
            {byDay(items).map(([day, ofDay]) => (
              <div key={day} class="day">
                <h2>{day}</h2>
                <ul class="list">
                  {ofDay.map((event) => (
                    <EventItem key={event.id} of={event} />
                  ))}
                </ul>
              </div>
            ))}
          </>
        )}
      </Paged>
    </Card>
  );
}

function EventItem({ of }: { of: Event }) {
  const [name, , tone] = EVENTS[of.event];
  return (
    <li class="event">
      <Time at={of.detectedAt} as="clock" />
      <div>
        <Badge tone={tone}>{name}</Badge>
      </div>
      <div class="grow">
        <Summary of={of} />
        {detailsOf(of).map((line) => (
          <small key={line}>{line}</small>
        ))}
      </div>
      <a class="aside" href={linkTo("/channels/deliveries", { eventId: of.id })}>
        Deliveries
      </a>
    </li>
  );
}

/** The sentence, with its name made a link to the name's page. */
export function Summary({ of: { summary, fqdn } }: { of: { summary: string; fqdn: string | null } }): VNode {
  if (!fqdn) return <p>{summary}</p>;
  const at = summary.indexOf(fqdn);
  const [before, after] = at < 0 ? ["", `: ${summary}`] : [summary.slice(0, at), summary.slice(at + fqdn.length)];
  return (
    <p>
      {before}
      <a class="name" href={linkToDomain(fqdn)}>
        {fqdn}
      </a>
      {after}
    </p>
  );
}

const change = (before: string[], after: string[]) => `${before.join(", ") || "none"} → ${after.join(", ") || "none"}`;

/** What the summary leaves out. */
function detailsOf({ event, details }: Event): string[] {
  if (event === "dnsChanged")
    return details.changes.map(({ type, before, after }) => `${type}: ${change(before, after)}`);
  if (event === "nameserversChanged") return [change(details.before, details.after)];
  if (event === "activated") return [[...details.addresses, ...details.mailServers].join(", ")];
  return event === "findingOpened" ? [details.fix] : [];
}
