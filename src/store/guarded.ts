// D1 has no interactive transactions, so rows travel as JSON lists and each carries its own condition.

import { raw, type Statement } from "./db.ts";

/** The revision that a domain must still have. `null` means that it must not exist. */
export interface Guard {
  fqdn: string;
  revision: number | null;
}

/** True of a `json_each` row named `item` when its `guard` holds, or when it has none. */
export const guardHolds: Statement = raw(
  "(SELECT revision FROM domains WHERE fqdn = item.value ->> '$.guard.fqdn') IS item.value ->> '$.guard.revision'",
);

/** Well under D1's 2 MB for one value, even if every character takes three bytes. */
const CHUNK_LENGTH = 400_000;

/** The items as JSON lists, each small enough to bind. */
export function inChunks(items: unknown[]): string[] {
  const chunks: string[][] = [];
  let length = Number.POSITIVE_INFINITY;
  for (const json of items.map((item) => JSON.stringify(item))) {
    if (length + json.length > CHUNK_LENGTH) {
      chunks.push([]);
      length = 0;
    }
    chunks.at(-1)?.push(json);
    length += json.length;
  }
  return chunks.map((chunk) => `[${chunk.join()}]`);
}
