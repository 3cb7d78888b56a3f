import { hash } from "node:crypto";

/** Chance that repeats for the same seed. */
export interface Random {
  /** From 0 up to but not including `limit`. */
  below(limit: number): number;
  chance(probability: number): boolean;
  oneOf<Item>(items: readonly Item[]): Item;
}

export function createRandom(seed: number): Random {
  let count = 0;
  const next = () => hash("sha256", `${seed}:${count++}`, "buffer").readUInt32BE() / 2 ** 32;
  const below = (limit: number) => Math.floor(next() * limit);
  return {
    below,
    chance: (probability) => next() < probability,
    oneOf: <Item>(items: readonly Item[]) => items[below(items.length)] as Item,
  };
}
