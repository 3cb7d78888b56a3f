export const SEPARATORS = { ",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars" } as const;
export type Separator = keyof typeof SEPARATORS;

export const MAX_COLUMNS = 500;

/** One row of a table. It spans several lines where a quoted cell holds a line end. */
export interface TableRecord {
  line: number;
  lastLine: number;
  /** Trimmed. Of a broken record, the cells before the fault. */
  cells: string[];
  broken?: "quote" | "width";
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

  const readCell = (start: number): { cell: string; end: number } | undefined => {
    const inside = skip(patterns.opening, start);
    if (inside === start) {
      const end = skip(patterns.bare, start);
      return { cell: text.slice(start, end), end };
    }
    let quote = text.indexOf('"', inside);
    while (quote >= 0 && text[quote + 1] === '"') quote = text.indexOf('"', quote + 2);
    const end = quote < 0 ? quote : skip(patterns.closing, quote);
    return end === quote ? undefined : { cell: text.slice(inside, quote).replaceAll('""', '"'), end };
  };

  const readCells = (start: number): Pick<TableRecord, "cells" | "broken"> & { end: number } => {
    const cells: string[] = [];
    for (let at = start; ; ) {
      const read = cells.length < MAX_COLUMNS ? readCell(at) : undefined;
      if (!read) {
        return { cells, broken: cells.length < MAX_COLUMNS ? "quote" : "width", end: skip(patterns.restOfLine, at) };
      }
      cells.push(read.cell.trim());
      if (text[read.end] !== separator) return { cells, end: read.end };
      at = read.end + 1;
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
