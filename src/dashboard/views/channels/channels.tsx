import type { VNode } from "preact";
import type { Channel, Page } from "../../api/types.ts";
import { Badge } from "../../components/badge.tsx";
import { Button } from "../../components/button.tsx";
import { Icon } from "../../components/icon.tsx";
import { Card, View } from "../../components/layout.tsx";
import { Empty, Loaded } from "../../components/states.tsx";
import { Table } from "../../components/table.tsx";
import { Tabs } from "../../components/tabs.tsx";
import { Time } from "../../components/time.tsx";
import { type Load, useLoad } from "../../state/load.ts";
import { useRefresh } from "../../state/refresh.ts";
import { linkTo } from "../../state/route.ts";
import { useIsAdmin } from "../../state/session.ts";
import { inWords } from "../../text/words.ts";
import { askToDelete, editChannel, testChannel } from "./actions.tsx";
import { channelIcon, channelName } from "./badges.tsx";
import { Deliveries } from "./deliveries.tsx";

export function ChannelsView(): VNode {
  const channels = useLoad<Page<Channel>>("/channels");
  const add = useIsAdmin() && (
    <Button kind="primary" icon="plus" onClick={() => editChannel(null, channels.reload)}>
      Add a channel
    </Button>
  );
  return (
    <View title="Channels" lead="Where alerts go." actions={add}>
      <Tabs
        base="#/channels"
        tabs={[
          { key: "", name: "Channels", show: () => <ChannelList channels={channels} /> },
          { key: "deliveries", name: "Delivery log", show: () => <Deliveries channels={channels.data?.items} /> },
        ]}
      />
    </View>
  );
}

function ChannelList({ channels }: { channels: Load<Page<Channel>> }) {
  const [isAdmin, { reload }] = [useIsAdmin(), channels];
  useRefresh(reload);
  const actionsOf = (channel: Channel) => (
    <>
      <Button icon="send" label={`Test ${channelName(channel)}`} onClick={() => testChannel(channel, reload)}>
        Test
      </Button>
      <Button
        kind="quiet"
        icon="edit"
        label={`Edit ${channelName(channel)}`}
        onClick={() => editChannel(channel, reload)}
      />
      <Button
        kind="quiet"
        icon="trash"
        label={`Delete ${channelName(channel)}`}
        onClick={() => askToDelete(channel, reload)}
      />
    </>
  );
  return (
    <Card flush>
      <Loaded from={channels}>
        {({ items }) =>
          items.length === 0 ? (
            <Empty icon="bell" title="No channel yet">
              Until there is one, nobody is told when a name drops.
            </Empty>
          ) : (
            <Table
              label="Channels"
              rows={items}
              keyOf={({ id }) => id}
              columns={[
                { title: "Channel", kind: "main", cell: (channel) => <Identity of={channel} /> },
                { title: "Receives", cell: (channel) => <Receives of={channel} /> },
                { title: "Last result", cell: (channel) => <LastResult of={channel} /> },
                isAdmin && { title: "Actions", kind: "actions", cell: actionsOf },
              ]}
            />
          )
        }
      </Loaded>
    </Card>
  );
}

function Identity({ of }: { of: Channel }) {
  return (
    <div class="channel">
      <Icon name={channelIcon(of.type)} />
      <div>
        <strong>{channelName(of)}</strong>
        <small>
          {inWords(of.type)} · {of.target ?? "The encryption key has changed. Enter the target again."}
        </small>
      </div>
    </div>
  );
}

function Receives({ of }: { of: Channel }) {
  const extras = [
    of.default && "New domains",
    of.systemAlerts && "System alerts",
    of.digest && `${inWords(of.digest)} digest`,
  ];
  return (
    <>
      <a href={linkTo("/domains", { channel: of.id })}>See its domains</a>
      <small>{extras.filter(Boolean).join(" · ")}</small>
    </>
  );
}

function LastResult({ of: { id, enabled, lastResult } }: { of: Channel }) {
  const tone = lastResult?.ok ? "good" : "bad";
  return (
    <>
      <span class="badges">
        {!enabled && <Badge icon="pause">Disabled</Badge>}
        {lastResult ? (
          <Badge tone={tone} icon={tone}>
            {lastResult.ok ? "Delivered" : "Failed"} <Time at={lastResult.at} />
          </Badge>
        ) : (
          <Badge icon="question" tentative>
            Not tested
          </Badge>
        )}
        <a class="aside" href={linkTo("/channels/deliveries", { channelId: id })}>
          Log
        </a>
      </span>
      {lastResult?.error && <small>{lastResult.error}</small>}
    </>
  );
}
