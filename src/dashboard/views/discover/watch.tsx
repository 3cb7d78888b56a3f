import type { VNode } from "preact";
import { api, withQuery } from "../../api/client.ts";
import type { Added, Channel, Page } from "../../api/types.ts";
import { DialogForm } from "../../components/dialog.tsx";
import type { Entries } from "../../components/form.tsx";
import { Loaded } from "../../components/states.tsx";
import { toast } from "../../components/toast.tsx";
import { useLoad } from "../../state/load.ts";
import { count, number } from "../../text/numbers.ts";
import { ChannelsField, TagsField } from "../domain/fields.tsx";

interface Props {
  names: string[];
  areLookalikes: boolean;
  done(): void;
}

export function WatchForm({ names, areLookalikes, done }: Props): VNode {
  const channels = useLoad<Page<Channel>>("/channels");

  async function watch({ list, ticked }: Entries) {
    const [tags, channels] = [list("tags"), ticked("channels")];
    const { accepted, duplicates, rejected } = await (areLookalikes
      ? api.post<Added>("/lookalikes/watch", { names, tags, channels })
      : api.post<Added>(
          withQuery("/domains/import", { tags: tags.join(), channels: channels.join() }),
          new Blob([names.join("\n")]),
        ));
    const outcome = `${count(accepted.length, "name")} added${duplicates.length ? `, ${number(duplicates.length)} watched already` : ""}.`;
    if (rejected[0]) return toast(`${outcome} ${number(rejected.length)} refused: ${rejected[0].reason}`, "warn");
    toast(outcome);
    done();
  }

  return (
    <Loaded from={channels}>
      {({ items }) => (
        <DialogForm action="Watch" submit={watch}>
          <p>
            {areLookalikes
              ? "You are told when somebody registers one, or gives it a site or mail."
              : "You are told when one drops or is registered."}
          </p>
          <TagsField />
          <ChannelsField channels={items} />
        </DialogForm>
      )}
    </Loaded>
  );
}
