import type { VNode } from "preact";
import type { Channel, Domain } from "../../api/types.ts";
import { Badge } from "../../components/badge.tsx";
import type { IconName } from "../../components/icon.tsx";
import { inWords } from "../../text/words.ts";

const ICONS: Partial<Record<Channel["type"], IconName>> = {
  email: "mail",
  webhook: "code",
  ntfy: "bell",
  pagerduty: "bell",
  telegram: "send",
};

export function channelIcon(type: Channel["type"]): IconName {
  return ICONS[type] ?? "chat";
}

export function channelName({ label, type }: Channel): string {
  return label ?? inWords(type);
}

/** A domain's channels. Those beyond `most` are only counted. */
export function ChannelBadges({
  of,
  channels,
  most = Infinity,
}: {
  of: Domain;
  channels: Channel[];
  most?: number;
}): VNode {
  const own = channels.filter(({ id }) => of.channels.includes(id));
  const rest = own.slice(most);
  return (
    <span class="badges channel-badges">
      {of.channels.length === 0 && (
        <Badge tone="bad" icon="bad">
          No channel
        </Badge>
      )}
      {own.slice(0, most).map((channel) => {
        const fault = !channel.enabled ? "disabled" : channel.lastResult?.ok === false && "failing";
        const name = fault ? `${channelName(channel)} (${fault})` : channelName(channel);
        return (
          <Badge
            key={channel.id}
            tone={fault ? "bad" : "neutral"}
            icon={fault ? "bad" : channelIcon(channel.type)}
            title={name}
          >
            {name}
          </Badge>
        );
      })}
      {rest.length > 0 && <Badge title={rest.map(channelName).join("\n")}>+{rest.length}</Badge>}
    </span>
  );
}
