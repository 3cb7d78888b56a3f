// A domain's settings as form fields, for adding it, editing it, and editing many.

import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Channel, Domain, EventName, NotifyName, Purpose } from "../../api/types.ts";
import { Check, type Choice, Group, Input, Select } from "../../components/fields.tsx";
import type { Entries } from "../../components/form.tsx";
import { Notice } from "../../components/states.tsx";
import { every } from "../../text/time.ts";
import { EVENT_GROUPS, EVENTS } from "../../text/words.ts";
import { channelName } from "../channels/badges.tsx";

const USUAL_CADENCES = [1, 2, 5, 15, 30, 60, 360, 1440];

export function cadenceChoices(current: number | null, automatic: string): Choice[] {
  const minutes = [...new Set([...USUAL_CADENCES, current ?? 1])].sort((a, b) => a - b);
  return [["", automatic], ...minutes.map((each): Choice => [String(each), every(each)])];
}

export function cadenceOf(text: string): number | null {
  return text ? Number(text) : null;
}

export function CadenceField({ initial = null }: { initial?: number | null }): VNode {
  return (
    <Select
      label="Registry checks"
      name="cadenceMinutes"
      choices={cadenceChoices(initial, "Automatic")}
      initial={String(initial ?? "")}
      help="Automatic checks more often as a drop nears, down to every minute."
    />
  );
}

export function PurposeField({ initial = "watch" }: { initial?: Purpose }): VNode {
  return (
    <Group label="Purpose">
      <Check
        type="radio"
        name="purpose"
        value="watch"
        initial={initial === "watch"}
        label="Watched"
        help="Someone else's. Tell me when it drops."
      />
      <Check
        type="radio"
        name="purpose"
        value="own"
        initial={initial === "own"}
        label="Owned"
        help="Ours or a client's. Keep it renewed and healthy."
      />
    </Group>
  );
}

export function TagsField({ initial = [] }: { initial?: string[] }): VNode {
  return <Input label="Tags" name="tags" initial={initial.join(", ")} help="Separated by commas." />;
}

interface ChannelsProps {
  label?: string;
  channels: Channel[];
  /** Without it, the default channels are ticked. */
  initial?: string[];
}

export function ChannelsField({ label = "Channels", channels, initial }: ChannelsProps): VNode {
  if (channels.length === 0) {
    return (
      <Notice tone="warn">
        There is no channel yet, so nobody would be told. <a href="#/channels">Add a channel</a>.
      </Notice>
    );
  }
  return (
    <Group label={label}>
      {channels.map((channel) => (
        <Check
          key={channel.id}
          name="channels"
          value={channel.id}
          label={`${channelName(channel)}${channel.enabled ? "" : " (disabled)"}`}
          initial={initial?.includes(channel.id) ?? channel.default}
        />
      ))}
    </Group>
  );
}

/** The other events of Dropwatch itself go by the channel, and not by the domain. */
const isAboutDomain = (event: EventName) => EVENTS[event][1] !== "Dropwatch" || event === "blind";

export function AlertsField({ of }: { of?: Domain }): VNode {
  const isUsual = of?.notifyOnIsDefault ?? true;
  const [isChosen, setChosen] = useState(!isUsual);
  const wanted = new Set<string>(
    of?.notifyOn.flatMap((name) => (name === "dropping" ? ["redemptionPeriod", "pendingDelete"] : name)),
  );
  return (
    <>
      <Check
        name="usualAlerts"
        label="Alert on the events that suit the purpose"
        help="Untick to choose them one by one."
        initial={isUsual}
        onChange={(on) => setChosen(!on)}
      />
      <div class="event-choices" hidden={!isChosen}>
        {[...EVENT_GROUPS].map(([group, events]) => (
          <Group key={group} label={group}>
            {events.filter(isAboutDomain).map((event) => (
              <Check key={event} name="notifyOn" value={event} label={EVENTS[event][0]} initial={wanted.has(event)} />
            ))}
          </Group>
        ))}
      </div>
    </>
  );
}

export function alertsOf({ has, ticked }: Entries): NotifyName[] | null {
  return has("usualAlerts") ? null : (ticked("notifyOn") as NotifyName[]);
}
