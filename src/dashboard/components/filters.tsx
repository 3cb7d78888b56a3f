// Controls that keep their value in the address.

import type { ComponentChildren, VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Page, TagCount } from "../api/types.ts";
import { useLoad } from "../state/load.ts";
import { route, setFilters } from "../state/route.ts";
import { Button } from "./button.tsx";
import type { Choice } from "./fields.tsx";
import { Icon } from "./icon.tsx";

/** A search reads a whole table, so it waits until the typing has stopped. */
const TYPING_PAUSE = 400;

interface Filter {
  name: string;
  label: string;
}

export function Filters({ children }: { children: ComponentChildren }): VNode {
  const names = Object.keys(route.use().query);
  const clear = () => setFilters(Object.fromEntries(names.map((name) => [name, undefined])));
  return (
    <div class="filters">
      {children}
      {names.some((name) => name !== "cursor") && (
        <Button kind="quiet" icon="close" onClick={clear}>
          Reset
        </Button>
      )}
    </div>
  );
}

export function SearchFilter({ name, label }: Filter): VNode {
  const applied = route.use().query[name] ?? "";
  const [typed, setTyped] = useState(applied);
  const sent = useRef(applied);
  useEffect(() => {
    if (applied !== sent.current) setTyped(applied);
    sent.current = applied;
  }, [applied]);
  useEffect(() => {
    if (typed === sent.current) return;
    const timer = setTimeout(() => {
      sent.current = typed;
      setFilters({ [name]: typed });
    }, TYPING_PAUSE);
    return () => clearTimeout(timer);
  }, [typed]);
  return (
    <div class="search">
      <Icon name="search" />
      <input
        type="search"
        aria-label={label}
        placeholder={label}
        maxLength={300}
        spellcheck={false}
        value={typed}
        onInput={(event) => setTyped(event.currentTarget.value)}
      />
    </div>
  );
}

/** `all` names the choice of no filter. A value from a link is offered even if it is none of the choices. */
export function SelectFilter({ name, label, all, choices }: Filter & { all: string; choices: Choice[] }): VNode {
  const applied = route.use().query[name] ?? "";
  const offered = new Map([["", all], ...choices]);
  if (!offered.has(applied)) offered.set(applied, applied);
  return (
    <select
      aria-label={label}
      class={applied && "applied"}
      value={applied}
      onChange={(event) => setFilters({ [name]: event.currentTarget.value })}
    >
      {[...offered].map(([value, text]) => (
        <option key={value} value={value}>
          {text}
        </option>
      ))}
    </select>
  );
}

export function TagFilter(): VNode {
  const tags = useLoad<Page<TagCount>>("/tags").data?.items ?? [];
  return <SelectFilter name="tag" label="Tag" all="Any tag" choices={tags.map(({ tag }) => [tag, tag])} />;
}

export function DateFilter({ name, label }: Filter): VNode {
  return (
    <label class="date-filter">
      {label}
      <input
        type="date"
        value={route.use().query[name] ?? ""}
        onChange={(event) => setFilters({ [name]: event.currentTarget.value })}
      />
    </label>
  );
}
