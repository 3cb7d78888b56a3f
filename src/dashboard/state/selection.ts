import { useState } from "preact/hooks";

export interface Selection {
  names: ReadonlySet<string>;
  choose(names: string[], chosen: boolean): void;
  clear(): void;
}

export function useSelection(): Selection {
  const [names, setNames] = useState<ReadonlySet<string>>(new Set());
  return {
    names,
    choose: (some, chosen) => setNames((old) => (chosen ? old.union(new Set(some)) : old.difference(new Set(some)))),
    clear: () => setNames(new Set()),
  };
}
