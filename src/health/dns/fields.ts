// The fields that record data is made of. A resolver may give data as text or as `\# <length> <hex>`,
// so each field can be read from either, and is written in one way.
import { Buffer } from "node:buffer";

export type FieldValue = string | number;

/** Each reader takes what it needs from the front of its input, and gives `null` for what it cannot read. */
export interface Field {
  fromText(words: string[]): FieldValue | null;
  fromWire(bytes: number[]): FieldValue | null;
  quoted?: boolean;
}

const decode = (bytes: number[]) => Buffer.from(bytes).toString();
const take = (bytes: number[], count = Number.POSITIVE_INFINITY) =>
  count <= bytes.length ? bytes.splice(0, count) : null;

export function wordsOf(text: string): string[] {
  return text.match(/"(?:[^"\\]|\\.)*"|\S+/gs) ?? [];
}

/** Joins quoted strings. `\DDD` is one byte, and a character's bytes may lie in two strings. */
export function unquote(words: string[]): string {
  const inner = words.map((word) => word.replace(/^"(.*)"$/s, "$1")).join("");
  if (!inner.includes("\\")) return inner;
  const bytes = Buffer.from(inner)
    .toString("latin1")
    .replace(/\\(\d{3}|.)/gs, (_: string, code: string) => (code.length === 3 ? String.fromCharCode(+code) : code));
  return Buffer.from(bytes, "latin1").toString();
}

/** Lower case with no trailing dot. The root, as in a null MX, stays ".". */
export function hostOf(text: string): string {
  return text.toLowerCase().replace(/(?<=.)\.$/, "");
}

export function integer(size: number, mnemonics: Record<string, number> = {}): Field {
  const known = new Map(Object.entries(mnemonics));
  return {
    fromText(words) {
      const word = words.shift() ?? "";
      if (/^\d{1,10}$/.test(word)) return +word < 256 ** size ? +word : null;
      return known.get(word.toUpperCase().replace(/[-_]/g, "")) ?? null;
    },
    fromWire: (bytes) => take(bytes, size)?.reduce((sum, byte) => sum * 256 + byte, 0) ?? null,
  };
}

function counted(bytes: number[]): string | null {
  const taken = take(bytes, bytes.shift());
  return taken && decode(taken);
}

export const host: Field = {
  fromText: (words) => hostOf(words.shift() ?? "") || null,
  fromWire(bytes) {
    const labels: string[] = [];
    for (let label = counted(bytes); label !== ""; label = counted(bytes)) {
      if (label === null) return null;
      labels.push(label);
    }
    return hostOf(`${labels.join(".")}.`);
  },
};

export const string: Field = {
  fromText: (words) => (words.length ? unquote(words.splice(0, 1)) : null),
  fromWire: counted,
  quoted: true,
};

export const keyword: Field = {
  fromText: (words) => words.shift()?.toLowerCase() ?? null,
  fromWire: (bytes) => counted(bytes)?.toLowerCase() ?? null,
};

export const restAsText: Field = {
  fromText: (words) => (words.length ? unquote([words.splice(0).join(" ")]) : null),
  fromWire: (bytes) => decode(bytes.splice(0)),
  quoted: true,
};

export const restAsHex: Field = {
  fromText: (words) => /^[\da-f]+$/.exec(words.splice(0).join("").toLowerCase())?.[0] ?? null,
  fromWire: (bytes) => Buffer.from(bytes.splice(0)).toString("hex") || null,
};

export const restAsBase64: Field = {
  fromText: (words) => /^[\w+/]+=*$/.exec(words.splice(0).join(""))?.[0] ?? null,
  fromWire: (bytes) => Buffer.from(bytes.splice(0)).toString("base64") || null,
};
