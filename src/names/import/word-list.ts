import { findColumn, isDomainHeading, keyOf } from "./columns.ts";
import { decodeText } from "./decode.ts";
import { isJson } from "./json.ts";
import { isComment } from "./layout.ts";
import { type Refusal, refuse, SAMPLE_ROWS, take } from "./reading.ts";
import { recordsOf, SEPARATORS, type Separator, type TableRecord } from "./records.ts";

export interface RankOptions {
  /** Keep only this many words: the best by rank or, with no rank column, the first. */
  top?: number;
  /** A heading, or a number counted from 1. A column headed "rank" is found without it. */
  rankColumn?: string;
}

export interface Word {
  line: number;
  word: string;
  rank: number;
}

export interface RejectedWord {
  line: number;
  input: string;
  reason: string;
}

interface WordTable {
  ok: true;
  headerLine: number;
  wordColumn: number;
  rankColumn: number | undefined;
  /** -1 where the highest number is the best. */
  order: 1 | -1;
}

const WORD_HEADING = /^(?:(?:key)?words?|terms?|names?|lemma)$/;
const HIGHEST_FIRST = /count|freq|score|volume|searches|hits|popularity/;

/** Reads a word to a line, or the column of words in a table, in order of rank. */
export function readWords(
  bytes: Uint8Array,
  limit: number,
  { top, rankColumn }: RankOptions,
): { ok: true; words: Word[]; rejected: RejectedWord[] } | Refusal {
  const most = limit.toLocaleString("en");
  if (top !== undefined && !(Number.isInteger(top) && top >= 1 && top <= limit)) {
    return refuse(`top must be a whole number from 1 to ${most}.`);
  }
  const decoded = decodeText(bytes);
  if (!decoded.ok) return decoded;
  if (isJson(decoded.text)) return refuse("This is JSON. Send one word or name to a line, or CSV.");
  const records = (separator: Separator) => recordsOf(decoded.text, separator).filter((record) => !isComment(record));
  const [separator = ","] = (Object.keys(SEPARATORS) as Separator[])
    .map((each) => ({ each, split: take(records(each), SAMPLE_ROWS).filter(({ cells }) => cells.length > 1).length }))
    .sort((a, b) => b.split - a.split)
    .map(({ each }) => each);
  const table = findColumns(take(records(separator), SAMPLE_ROWS), rankColumn);
  if (!table.ok) return table;

  let words: Word[] = [];
  const rejected: RejectedWord[] = [];
  const best = () => words.sort((a, b) => a.rank - b.rank).slice(0, top);
  for (const record of records(separator).filter(({ line }) => line > table.headerLine)) {
    for (const entry of entriesIn(record, table)) {
      if ("reason" in entry) rejected.push(entry);
      else words.push(entry);
    }
    if (rejected.length > limit)
      return refuse(`More than ${most} rows cannot be read. Line ${rejected[0]?.line}: ${rejected[0]?.reason}`);
    if (!top && words.length > limit) return refuse(`The list has more than ${most} words. Set top, or shorten it.`);
    if (words.length > 2 * limit) words = best();
  }
  return { ok: true, words: best(), rejected };
}

function findColumns(sample: TableRecord[], wantedRank?: string): WordTable | Refusal {
  const isWordHeading = (cell: string) =>
    !cell.includes(".") && (WORD_HEADING.test(keyOf(cell)) || isDomainHeading(cell));
  const isRankHeading = (cell: string) => !isNumber(cell) && cell !== "" && keyOf(cell) === keyOf(wantedRank ?? "rank");
  const header = headerOf(sample, (cell) => isWordHeading(cell) || isRankHeading(cell));
  const body = sample.filter(({ line }) => line > (header?.line ?? 0));
  const headings = header?.cells ?? body[0]?.cells.map(() => "") ?? [];

  const rank = findColumn(
    headings.map((heading) => ({ heading })),
    wantedRank ?? "rank",
  );
  if (!rank.ok && wantedRank) return rank;
  const rankColumn = rank.ok ? rank.index : undefined;
  const holdsWords = (at: number) => at !== rankColumn && body.some(({ cells }) => /\p{L}/u.test(cells[at] ?? ""));
  const wordColumn = headings.some(isWordHeading)
    ? headings.findIndex(isWordHeading)
    : [...headings.keys()].find(holdsWords);
  const order = HIGHEST_FIRST.test(keyOf(headings[rankColumn ?? -1] ?? "")) ? -1 : 1;
  return { ok: true, headerLine: header?.line ?? 0, wordColumn: wordColumn ?? 0, rankColumn, order };
}

/** "Name" and "rank" are words too, so a row with a number in it, or below the first of a plain list, is no header. */
function headerOf(sample: TableRecord[], isHeading: (cell: string) => boolean): TableRecord | undefined {
  const first = sample.find(({ cells }) => cells.filter(Boolean).length > 1);
  const isTable = sample.filter(({ cells }) => cells.length > 1).length * 2 >= sample.length;
  const candidate = isTable && first ? first : sample[0];
  if (!candidate || candidate.cells.some(isNumber)) return undefined;
  const next = sample[sample.indexOf(candidate) + 1];
  return candidate.cells.some(isHeading) || (isTable && next?.cells.some(isNumber)) ? candidate : undefined;
}

function entriesIn({ line, cells, broken }: TableRecord, table: WordTable): (Word | RejectedWord)[] {
  if (broken) return [{ line, input: "", reason: "This row has an unclosed quotation mark, or too many cells." }];
  // With no header and no numbers, there are no columns: "red, green, blue" is three words.
  const loose = table.headerLine === 0 && table.rankColumn === undefined && !cells.some(isNumber);
  const words = (loose ? cells : [cells[table.wordColumn] ?? ""])
    .map((cell) => cell.replace(/\s#.*/s, "").trim())
    .filter(Boolean);
  const [word] = words;
  if (!word) return [{ line, input: "", reason: "This row has no word." }];
  if (table.rankColumn === undefined) return words.map((each) => ({ line, word: each, rank: line }));
  const rank = cells[table.rankColumn] ?? "";
  if (!isNumber(rank)) return [{ line, input: word.slice(0, 100), reason: "Its rank is not a number." }];
  return [{ line, word, rank: table.order * numberIn(rank) }];
}

/** A comma before three digits groups thousands; any other is a decimal comma. */
function numberIn(cell: string): number {
  return Number(cell.replace(/(?<=[1-9]\d*)[,\s'](?=\d{3}\b)/g, "").replace(",", "."));
}

function isNumber(cell: string): boolean {
  return cell.length < 30 && /\d/.test(cell) && Number.isFinite(numberIn(cell));
}
