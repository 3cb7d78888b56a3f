import { plain } from "./text.ts";

export type Cell = string | number | readonly string[] | null | undefined;

const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\u3000-\u30ff\uff01-\uff60]/u;
const graphemes = new Intl.Segmenter();

/** In terminal columns. */
function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return [...graphemes.segment(text)].reduce((width, { segment }) => width + (WIDE.test(segment) ? 2 : 1), 0);
}

function textOf(cell: Cell): string {
  return plain([cell ?? []].flat().join(", "));
}

function align(rows: string[][]): string[] {
  const widths = rows.reduce<number[]>(
    (most, row) => row.map((text, at) => Math.max(most[at] ?? 0, widthOf(text))),
    [],
  );
  const pad = (text: string, at: number) => text + " ".repeat((widths[at] ?? 0) - widthOf(text));
  return rows.map((row) => row.map(pad).join("  ").trimEnd());
}

/** Headings and a line for each item. A column that is empty throughout is left out. */
export function table<Item>(items: readonly Item[], columns: Record<string, (item: Item) => Cell>): string[] {
  const filled = Object.entries(columns).filter(([, cellOf]) => items.some((item) => textOf(cellOf(item))));
  const rows = items.map((item) => filled.map(([, cellOf]) => textOf(cellOf(item)) || "-"));
  return rows.length ? align([filled.map(([heading]) => heading.toUpperCase()), ...rows]) : [];
}

/** A line for each field that has a value. */
export function fields(entries: [name: string, value: Cell][]): string[] {
  return align(entries.map(([name, value]) => [name, textOf(value)]).filter(([, text]) => text));
}
