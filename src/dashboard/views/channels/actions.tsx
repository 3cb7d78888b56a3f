import { api, path } from "../../api/client.ts";
import type { Channel } from "../../api/types.ts";
import { askFirst, showDialog } from "../../components/dialog.tsx";
import { showOnce } from "../../components/secret.tsx";
import { toast } from "../../components/toast.tsx";
import { reloadOverview } from "../../state/overview.ts";
import { channelName } from "./badges.tsx";
import { ChannelForm } from "./form.tsx";

type Changed = () => Promise<void>;

const announce = (changed: Changed) => Promise.all([changed(), reloadOverview()]);

/** With `null`, adds a channel. */
export function editChannel(channel: Channel | null, changed: Changed): void {
  async function saved({ secret }: Channel) {
    if (secret)
      showOnce("The webhook is ready", "Your receiver verifies each request with this secret.", {
        "Signing secret": secret,
      });
    else toast(channel ? "Saved." : "The channel was added. Send it a test.");
    await announce(changed);
  }
  showDialog(
    channel ? `Edit ${channelName(channel)}` : "Add a channel",
    <ChannelForm channel={channel} saved={saved} />,
    true,
  );
}

export async function testChannel(channel: Channel, changed: Changed): Promise<void> {
  const { error } = await api.post<{ error: string | null }>(path`/channels/${channel.id}/test`);
  if (error) toast(`The test failed. ${error}`, "bad");
  else toast(`${channelName(channel)} accepted the test. Check that it arrived.`);
  await announce(changed);
}

export function askToDelete(channel: Channel, changed: Changed): void {
  askFirst({
    title: `Delete ${channelName(channel)}?`,
    effect: "Alerts that are waiting for it are marked as failed. A domain with no other channel will alert nobody.",
    action: "Delete",
    run: () => api.delete(path`/channels/${channel.id}`).then(() => announce(changed)),
  });
}
