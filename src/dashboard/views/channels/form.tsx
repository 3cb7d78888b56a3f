import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, path, type Refusal } from "../../api/client.ts";
import type { Channel, ChannelType, Config, Page } from "../../api/types.ts";
import { Button } from "../../components/button.tsx";
import { DialogForm } from "../../components/dialog.tsx";
import { Check, Input, More, Select, TextArea } from "../../components/fields.tsx";
import type { Entries } from "../../components/form.tsx";
import { Icon } from "../../components/icon.tsx";
import { Loaded, Notice } from "../../components/states.tsx";
import { useLoad } from "../../state/load.ts";
import { overview } from "../../state/overview.ts";
import { channelIcon } from "./badges.tsx";

interface Props {
  channel: Channel | null;
  saved(channel: Channel): Promise<void>;
}

export function ChannelForm(props: Props): VNode {
  const types = useLoad<Page<ChannelType>>("/channels/types");
  return <Loaded from={types}>{({ items }) => <Fields {...props} types={items} />}</Loaded>;
}

/** Saved values are shown masked, so only those that were edited are sent. */
function bodyOf({ text, has, isEdited }: Entries, { options }: ChannelType) {
  const edited = options.filter(({ key }) => isEdited(`options.${key}`));
  return {
    ...(text("target") && { target: text("target") }),
    ...(edited.length > 0 && { options: Object.fromEntries(edited.map(({ key }) => [key, text(`options.${key}`)])) }),
    label: text("label"),
    default: has("default"),
    systemAlerts: has("systemAlerts"),
    digest: text("digest") || null,
  };
}

function Fields({ channel, types, saved }: Props & { types: ChannelType[] }) {
  const [chosen, choose] = useState(channel?.type ?? types[0]?.type);
  const [host, setHost] = useState<string>();
  const config = useLoad<Config>("/config/app");
  const kind = types.find(({ type }) => type === chosen);
  if (!kind) return null;

  const submit = async (entries: Entries) => {
    setHost(URL.parse(entries.text("target"))?.hostname);
    const body = bodyOf(entries, kind);
    await saved(
      await (channel
        ? api.patch<Channel>(path`/channels/${channel.id}`, { ...body, enabled: entries.has("enabled") })
        : api.post<Channel>("/channels", { ...body, type: kind.type })),
    );
  };
  const remedy = ({ message }: Refusal) => host && message.includes("allowlist") && <AllowHost host={host} />;
  const optionFields = (required: boolean) =>
    kind.options
      .filter((option) => !!option.required === required)
      .map(({ key, label, help, multiline }) => {
        const field = {
          label,
          help,
          name: `options.${key}`,
          initial: channel?.options[key as keyof Channel["options"]],
        };
        return multiline ? <TextArea key={key} {...field} /> : <Input key={key} {...field} required={required} />;
      });

  return (
    <DialogForm action={channel ? "Save" : "Add the channel"} submit={submit} remedy={remedy}>
      {!channel && (
        <fieldset class="services">
          <legend class="unseen">Service</legend>
          {types.map(({ type, name }) => (
            <label key={type}>
              <input type="radio" name="type" checked={type === chosen} onChange={() => choose(type)} />
              <Icon name={channelIcon(type)} />
              {name}
            </label>
          ))}
        </fieldset>
      )}
      <div class="form" key={kind.type}>
        <ol class="help-steps">
          {kind.steps.map((step) => (
            <li key={step}>{step}</li>
          ))}
        </ol>
        {kind.type === "email" && config.data?.canSendMail === false && (
          <Notice tone="warn">
            No sender is set up, so no mail can go out yet. <a href="#/settings/alerts">Set one up</a>.
          </Notice>
        )}
        <Input
          label={kind.target.label}
          name="target"
          placeholder={channel?.target ?? kind.target.placeholder}
          required={!channel?.target}
          help={channel?.target && "Leave it empty to keep the saved one."}
        />
        {optionFields(true)}
        {kind.options.some(({ required }) => !required) && <More label="More options">{optionFields(false)}</More>}
      </div>
      <div class="pair">
        <Input label="Label" name="label" initial={channel?.label} maxLength={100} placeholder="Service desk" />
        <Select
          label="Digest of findings, expiries and drops"
          name="digest"
          initial={channel?.digest ?? ""}
          choices={Object.entries({ "": "None", daily: "Daily", weekly: "Weekly" })}
        />
      </div>
      <div class="stack tight">
        <Check
          name="default"
          label="Use it for new domains"
          initial={channel?.default ?? !overview.get().data?.counts.channels}
        />
        <Check
          name="systemAlerts"
          label="Tell it when Dropwatch itself is in trouble"
          initial={channel?.systemAlerts ?? true}
        />
        {channel && <Check name="enabled" label="Enabled" initial={channel.enabled} />}
      </div>
    </DialogForm>
  );
}

/** Saves a trip to the settings, which would lose what has been typed. */
function AllowHost({ host }: { host: string }) {
  const [isAllowed, setAllowed] = useState(false);
  async function allow() {
    const { webhookHostAllowlist } = await api.get<Config>("/config/app");
    await api.put("/config/app/webhookHostAllowlist", { value: [...webhookHostAllowlist, host] });
    setAllowed(true);
  }
  return isAllowed ? <strong>Allowed. Save again.</strong> : <Button onClick={allow}>Allow {host}</Button>;
}
