import type { VNode } from "preact";
import { api, path, withQuery } from "../../api/client.ts";
import type { Channel, Delivery } from "../../api/types.ts";
import { Badge } from "../../components/badge.tsx";
import { Button } from "../../components/button.tsx";
import { Filters, SelectFilter } from "../../components/filters.tsx";
import type { IconName } from "../../components/icon.tsx";
import { Card } from "../../components/layout.tsx";
import { Empty, Paged } from "../../components/states.tsx";
import { Table } from "../../components/table.tsx";
import { Time } from "../../components/time.tsx";
import { toast } from "../../components/toast.tsx";
import { usePages } from "../../state/load.ts";
import { useRefresh } from "../../state/refresh.ts";
import { route } from "../../state/route.ts";
import { useIsAdmin } from "../../state/session.ts";
import { count } from "../../text/numbers.ts";
import type { Tone } from "../../text/words.ts";
import { Summary } from "../events/list.tsx";
import { channelName } from "./badges.tsx";

const STATES: Record<Delivery["state"], [string, Tone, IconName]> = {
  pending: ["Waiting", "warn", "clock"],
  sent: ["Sent", "good", "good"],
  failed: ["Failed", "bad", "bad"],
};

export function Deliveries({ channels }: { channels?: Channel[] }): VNode {
  const { state, channelId, eventId } = route.use().query;
  const url = withQuery("/deliveries", { state, channelId, eventId });
  const deliveries = usePages<Delivery>(url);
  const [isAdmin, isFiltered] = [useIsAdmin(), url !== "/deliveries"];
  const names = new Map(channels?.map((channel) => [channel.id, channelName(channel)]));
  useRefresh(isFiltered ? null : deliveries.refresh);

  async function retry({ id }: Delivery) {
    const fresh = await api.post<Delivery>(path`/deliveries/${id}/retry`);
    deliveries.update((page) => ({ ...page, items: page.items.map((each) => (each.id === id ? fresh : each)) }));
    toast("It goes out with the next run.");
  }

  const empty = eventId ? (
    <Empty icon="bell" title="This event was sent to nobody">
      Its domain had no enabled channel, or does not alert on this kind of event.
    </Empty>
  ) : (
    <Empty icon="bell" title={isFiltered ? "No delivery matches" : "No alert has been sent yet"} />
  );
  return (
    <>
      <Filters>
        <SelectFilter
          name="state"
          label="State"
          all="Any state"
          choices={Object.entries(STATES).map(([key, [name]]) => [key, name])}
        />
        <SelectFilter name="channelId" label="Channel" all="Any channel" choices={[...names]} />
        {eventId && <SelectFilter name="eventId" label="Event" all="Any event" choices={[[eventId, "One event"]]} />}
      </Filters>
      <Card flush>
        <Paged from={deliveries} empty={empty}>
          {(rows) => (
            <Table
              label="Deliveries"
              rows={rows}
              keyOf={({ id }) => id}
              columns={[
                { title: "Alert", kind: "main", cell: (delivery) => <Summary of={delivery} /> },
                {
                  title: "Channel",
                  cell: ({ channelId }) => <span class="whole">{channels && (names.get(channelId) ?? "Deleted")}</span>,
                },
                { title: "Raised", cell: ({ createdAt }) => <Time at={createdAt} /> },
                { title: "State", cell: (delivery) => <State of={delivery} /> },
                isAdmin && {
                  title: "Actions",
                  kind: "actions",
                  cell: (delivery) => (
                    <Button kind={delivery.state === "failed" ? undefined : "quiet"} onClick={() => retry(delivery)}>
                      {delivery.state === "pending" ? "Send now" : "Send again"}
                    </Button>
                  ),
                },
              ]}
            />
          )}
        </Paged>
      </Card>
    </>
  );
}

function State({ of: { state, attempts, error, nextAttemptAt } }: { of: Delivery }) {
  const [name, tone, icon] = STATES[state];
  return (
    <>
      <Badge tone={tone} icon={icon}>
        {name}
      </Badge>
      {error && (
        <small>
          After {count(attempts, "try", "tries")}: {error}
        </small>
      )}
      {nextAttemptAt && (
        <small>
          Next try: <Time at={nextAttemptAt} />
        </small>
      )}
    </>
  );
}
