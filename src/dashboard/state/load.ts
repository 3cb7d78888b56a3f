import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { api, type Refusal, refusalOf, withQuery } from "../api/client.ts";
import type { Page } from "../api/types.ts";

export interface Loading<Data> {
  data: Data | null;
  error: Refusal | null;
  /** The address has changed, and `data` is still that of the one before. */
  isStale: boolean;
  reload(): Promise<void>;
}

export interface Load<Data> extends Loading<Data> {
  /** Does nothing once another address has been loaded. */
  update(change: (data: Data) => Data): void;
}

interface Answer<Data> {
  url: string | null;
  data: Data | null;
  error: Refusal | null;
}

/** What a GET answers. A reload that fails keeps the data beside its error. `null` asks nothing. */
export function useLoad<Data>(url: string | null): Load<Data> {
  const [answer, setAnswer] = useState<Answer<Data>>({ url: null, data: null, error: null });
  const latest = useRef({ url, turn: 0 }).current;
  latest.url = url;

  async function reload() {
    const [{ url }, turn] = [latest, ++latest.turn];
    try {
      const data = url === null ? null : await api.get<Data>(url);
      if (turn === latest.turn) setAnswer({ url, data, error: null });
    } catch (error) {
      if (turn !== latest.turn) return;
      setAnswer((old) => ({ url, data: old.url === url ? old.data : null, error: refusalOf(error) }));
    }
  }

  useLayoutEffect(() => void reload(), [url]);

  const isStale = answer.url !== url;
  return {
    data: answer.data,
    error: isStale ? null : answer.error,
    isStale,
    reload,
    update: (change) => setAnswer((old) => (old.data && old.url === url ? { ...old, data: change(old.data) } : old)),
  };
}

export interface Pages<Item> extends Load<Page<Item>> {
  more(): Promise<void>;
  /** Reloads, unless that would take away pages that the user has asked for. */
  refresh(): void;
}

const PAGE_SIZE = 50;

/** A list that grows a page at a time. */
export function usePages<Item>(url: string): Pages<Item> {
  const first = withQuery(url, { limit: PAGE_SIZE });
  const load = useLoad<Page<Item>>(first);
  return {
    ...load,
    async more() {
      const cursor = load.data?.nextCursor;
      const { items, nextCursor } = await api.get<Page<Item>>(withQuery(first, { cursor }));
      load.update((page) => (page.nextCursor === cursor ? { items: [...page.items, ...items], nextCursor } : page));
    },
    refresh() {
      if ((load.data?.items.length ?? 0) <= PAGE_SIZE) void load.reload();
    },
  };
}
