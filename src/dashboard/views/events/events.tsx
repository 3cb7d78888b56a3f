import type { VNode } from "preact";
import { withQuery } from "../../api/client.ts";
import type { Event } from "../../api/types.ts";
import type { Choice } from "../../components/fields.tsx";
import { DateFilter, Filters, SearchFilter, SelectFilter, TagFilter } from "../../components/filters.tsx";
import { View } from "../../components/layout.tsx";
import { Empty, Notice } from "../../components/states.tsx";
import { usePages } from "../../state/load.ts";
import { zone } from "../../state/preferences.ts";
import { useRefresh } from "../../state/refresh.ts";
import { route } from "../../state/route.ts";
import { EVENT_GROUPS, EVENTS } from "../../text/words.ts";
import { EventList } from "./list.tsx";

const KINDS = [...EVENT_GROUPS].flatMap(([group, events]): Choice[] => [
  [events.join(), `All: ${group}`],
  ...events.map((event): Choice => [event, `\u2003${EVENTS[event][0]}`]),
]);

export function EventsView(): VNode {
  const { fqdn, event, tag, since, until } = route.use().query;
  const suffix = zone.use() === "utc" ? "Z" : "";
  const timeOf = (date: string | undefined, clock: string) => date && new Date(`${date}T${clock}${suffix}`).toJSON();
  // The API takes a whole name only, and would refuse one that is still being typed.
  const isWhole = !fqdn || /\.\S{2}/.test(fqdn);
  const url = withQuery("/events", {
    fqdn: isWhole ? fqdn : null,
    event,
    tag,
    since: timeOf(since, "00:00"),
    until: timeOf(until, "23:59:59.999"),
  });
  const events = usePages<Event>(url);
  const isFiltered = url !== "/events";
  useRefresh(isFiltered ? null : events.refresh);

  const empty = isFiltered ? (
    <Empty icon="search" title="No event matches" />
  ) : (
    <Empty icon="pulse" title="Nothing has happened yet">
      A change appears here once two runs have seen it.
    </Empty>
  );
  return (
    <View title="Events" lead="Everything that was noticed, whether or not anybody was alerted.">
      <Filters>
        <SearchFilter name="fqdn" label="A whole domain name" />
        <SelectFilter name="event" label="Kind of event" all="Any event" choices={KINDS} />
        <TagFilter />
        <DateFilter name="since" label="From" />
        <DateFilter name="until" label="To" />
      </Filters>
      {!isWhole && <Notice tone="info">To see one domain's events, type its whole name, with the TLD.</Notice>}
      <EventList events={events} empty={empty} />
    </View>
  );
}
