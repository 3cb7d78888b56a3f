export const SEPARATORS = { ",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars" } as const;
export type Separator = keyof typeof SEPARATORS;

export const MAX_COLUMNS = 500;
export const MAX_CELL_LENGTH = 32_768;

/** One row of a table. It spans several lines where a quoted cell holds a line end. */
export interface TableRecord {
  line: number;
  lastLine: number;
  /** Trimmed. Of a broken record, the cells before the fault. */
  cells: string[];
  broken?: "quote" | "size";
}

/** Yields the lines that are not blank, trimmed, whatever mix of line ends the text has. */
export function* linesOf(text: string): Generator<{ line: number; content: string }> {
  let [line, counted] = [1, 0];
  for (const { 0: content, index } of text.matchAll(/\S[^\r\n]*/g)) {
    line += countLineEnds(text, counted, index);
    counted = index + content.length;
    yield { line, content: content.trimEnd() };
  }
}

export function countLineEnds(text: string, from: number, to: number): number {
  let count = 0;
  for (let at = from; at < to; at++) {
    if (text[at] === "\n" || (text[at] === "\r" && text[at + 1] !== "\n")) count++;
  }
  return count;
}

/**
 * Yields the rows of a CSV text that have any content.
 *
 * Papa Parse reads on past a stray quotation mark, so the rows below it, transfer codes and all, end up inside one
 * cell. Here the damage stops at the end of the line.
 */
export function* recordsOf(text: string, separator: Separator): Generator<TableRecord> {
  const patterns = {
    blankLines: new RegExp(`[\\s${separator}]*[\\r\\n]`, "y"),
    opening: / *"/y,
    closing: new RegExp(`" *(?=[${separator}\\r\\n]|$)`, "y"),
    bare: new RegExp(`[^${separator}\\r\\n]*`, "y"),
    restOfLine: /[^\r\n]*/y,
  };
  /** Where the pattern ends if it matches at `at`; otherwise `at`. */
  const skip = (pattern: RegExp, at: number): number => {
    pattern.lastIndex = at;
    return pattern.test(text) ? pattern.lastIndex : at;
  };

  /** `raw` is the cell without its outer quotes. */
  const findCell = (start: number): { raw: string; quoted: boolean; end: number } | undefined => {
    const inside = skip(patterns.opening, start);
    if (inside === start) {
      const end = skip(patterns.bare, start);
      return { raw: text.slice(start, end), quoted: false, end };
    }
    let quote = text.indexOf('"', inside);
    while (quote >= 0 && text[quote + 1] === '"') quote = text.indexOf('"', quote + 2);
    const end = quote < 0 ? quote : skip(patterns.closing, quote);
    return end === quote ? undefined : { raw: text.slice(inside, quote), quoted: true, end };
  };

  const readCells = (start: number): Pick<TableRecord, "cells" | "broken"> & { end: number } => {
    const cells: string[] = [];
    for (let at = start; ; ) {
      const cell = findCell(at);
      if (!cell || cell.raw.length > MAX_CELL_LENGTH || cells.length === MAX_COLUMNS) {
        return { cells, broken: cell ? "size" : "quote", end: skip(patterns.restOfLine, at) };
      }
      cells.push((cell.quoted ? cell.raw.replaceAll('""', '"') : cell.raw).trim());
      if (text[cell.end] !== separator) return { cells, end: cell.end };
      at = cell.end + 1;
    }
  };

  for (let at = 0, lastLine = 1; at < text.length; ) {
    const start = skip(patterns.blankLines, at);
    const line = lastLine + countLineEnds(text, at, start);
    const { cells, broken, end } = readCells(start);
    lastLine = line + countLineEnds(text, start, end);
    at = end;
    if (broken || cells.some(Boolean)) yield { line, lastLine, cells, broken };
  }
}
