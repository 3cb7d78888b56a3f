// What a view shows while it has nothing, or nothing good, to show.

import type { ComponentChildren, VNode } from "preact";
import type { Page } from "../api/types.ts";
import type { Loading, Pages } from "../state/load.ts";
import type { Tone } from "../text/words.ts";
import { Button } from "./button.tsx";
import { Icon, type IconName } from "./icon.tsx";

interface NoticeProps {
  tone: Exclude<Tone, "neutral">;
  action?: ComponentChildren;
  children: ComponentChildren;
}

export function Notice({ tone, action, children }: NoticeProps): VNode {
  return (
    <div class={`notice ${tone}`} role={tone === "bad" ? "alert" : undefined}>
      <Icon name={tone} />
      <div>{children}</div>
      {action}
    </div>
  );
}

interface EmptyProps {
  icon: IconName;
  title: string;
  action?: ComponentChildren;
  children?: ComponentChildren;
}

export function Empty({ icon, title, action, children }: EmptyProps): VNode {
  return (
    <div class="empty">
      <Icon name={icon} />
      <strong>{title}</strong>
      {children && <p>{children}</p>}
      {action}
    </div>
  );
}

function Skeleton(): VNode {
  return (
    <div class="skeleton" role="status" aria-label="Loading" aria-busy="true">
      <i />
      <i />
      <i />
    </div>
  );
}

export function Loaded<Data>({
  from,
  children,
}: {
  from: Loading<Data>;
  children(data: Data): ComponentChildren;
}): VNode {
  const { data, error, isStale, reload } = from;
  return (
    <div class="loaded" aria-busy={isStale}>
      {error && (
        <Notice tone="bad" action={<Button onClick={reload}>Try again</Button>}>
          {error.message} {data && "What is shown may be out of date."}
        </Notice>
      )}
      {data ? children(data) : !error && <Skeleton />}
    </div>
  );
}

interface PagedProps<Item> {
  from: Pages<Item>;
  empty: VNode;
  children(items: Item[]): VNode;
}

export function Paged<Item>({ from, empty, children }: PagedProps<Item>): VNode {
  return (
    <Loaded from={from}>
      {({ items, nextCursor }: Page<Item>) => (
        <>
          {items.length ? children(items) : empty}
          {nextCursor && (
            <div class="list-foot centred">
              <Button onClick={from.more}>Show more</Button>
            </div>
          )}
        </>
      )}
    </Loaded>
  );
}
