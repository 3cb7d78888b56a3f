import type { VNode } from "preact";
import type { Channel, Page } from "../../api/types.ts";
import { View } from "../../components/layout.tsx";
import { Loaded } from "../../components/states.tsx";
import { Tabs } from "../../components/tabs.tsx";
import { useLoad } from "../../state/load.ts";
import { ImportList } from "./import.tsx";
import { AddOne } from "./one.tsx";

export function AddView(): VNode {
  const channels = useLoad<Page<Channel>>("/channels");
  return (
    <View title="Add domains">
      <Loaded from={channels}>
        {({ items }) => (
          <div class="stack">
            <Tabs
              base="#/add"
              tabs={[
                { key: "", name: "One name", show: () => <AddOne channels={items} /> },
                { key: "list", name: "A list or file", show: () => <ImportList channels={items} /> },
              ]}
            />
          </div>
        )}
      </Loaded>
    </View>
  );
}
