import type { VNode } from "preact";
import { route } from "../state/route.ts";

export interface Tab {
  /** The last segment of its address. The first tab's is empty. */
  key: string;
  name: string;
  show(): VNode;
}

/** Parts of a view, each with its own address under `base`. */
export function Tabs({ base, tabs }: { base: string; tabs: (Tab | false)[] }): VNode {
  const offered = tabs.filter((tab) => tab !== false);
  const key = route.use().segments[base.split("/").length - 1];
  const current = offered.find((tab) => tab.key === key) ?? offered[0];
  return (
    <>
      <nav class="tabs" aria-label="Sections">
        {offered.map((tab) => (
          <a
            key={tab.key}
            href={tab.key ? `${base}/${tab.key}` : base}
            aria-current={tab === current ? "page" : undefined}
          >
            {tab.name}
          </a>
        ))}
      </nav>
      <div class="stack" key={current?.key}>
        {current?.show()}
      </div>
    </>
  );
}
