import type { VNode } from "preact";
import { View } from "../../components/layout.tsx";
import { Tabs } from "../../components/tabs.tsx";
import { FindLookalikes } from "./lookalikes.tsx";
import { InspectName, ReadDns } from "./one-name.tsx";
import { BulkSearch } from "./words.tsx";

export function DiscoverView(): VNode {
  return (
    <View title="Discover" lead="Look at any name, on the watchlist or not.">
      <Tabs
        base="#/discover"
        tabs={[
          { key: "", name: "Lookalikes", show: () => <FindLookalikes /> },
          { key: "search", name: "Bulk search", show: () => <BulkSearch /> },
          { key: "inspect", name: "Inspect", show: () => <InspectName /> },
          { key: "dns", name: "DNS", show: () => <ReadDns /> },
        ]}
      />
    </View>
  );
}
