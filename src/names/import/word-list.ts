import { findColumn, isDomainHeading, keyOf, nameIn } from "./columns.ts";
import { decodeText, isAscii } from "./decode.ts";
import { isJson } from "./json.ts";
import { isComment, isHeader } from "./layout.ts";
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
  hasFractions: boolean;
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
  const records = splitter(decoded.text);
  const table = findColumns(take(records(), SAMPLE_ROWS), rankColumn);
  if (!table.ok) return table;

  let words: Word[] = [];
  const rejected: RejectedWord[] = [];
  const best = () => words.sort((a, b) => a.rank - b.rank).slice(0, top);
  for (const record of records().filter(({ line }) => line > table.headerLine)) {
    for (const entry of entriesIn(record, table)) {
      if ("reason" in entry) rejected.push(entry);
      else words.push(entry);
    }
    if (rejected.length > limit)
      return refuse(`More than ${most} rows cannot be read. Line ${rejected[0]?.line}: ${rejected[0]?.reason}`);
    if (!top && words.length > limit) return refuse(`The list has more than ${most} words. Set top, or shorten it.`);
    if (words.length > 2 * limit) words = best();
  }
  words = best();
  return decoded.doubt && !isAscii(words) ? decoded.doubt : { ok: true, words, rejected };
}

/** Splits rows at the separator that most of them have. Frequency lists often have only a space: "the 5317". */
function splitter(text: string): () => IteratorObject<TableRecord> {
  const splitAt = (separator: Separator) => recordsOf(text, separator).filter((record) => !isComment(record));
  const [{ separator, sample } = { separator: "," as const, sample: [] }] = (Object.keys(SEPARATORS) as Separator[])
    .map((each) => ({ separator: each, sample: take(splitAt(each), SAMPLE_ROWS) }))
    .sort((a, b) => b.sample.filter(isSplit).length - a.sample.filter(isSplit).length);
  const atSpaces = (record: TableRecord) => ({ ...record, cells: record.cells[0]?.split(/\s+/, 10) ?? [] });
  const spaced =
    !sample.some(isSplit) && isMostly(sample.map(atSpaces), (row) => isSplit(row) && row.cells.some(isNumber));
  return () => (spaced ? splitAt(separator).map(atSpaces) : splitAt(separator));
}

const isSplit = ({ cells }: TableRecord): boolean => cells.length > 1;

const isMostly = <T>(items: T[], test: (item: T) => boolean): boolean => items.filter(test).length * 2 >= items.length;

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
  const ranks = body.map(({ cells }) => cells[rankColumn ?? -1] ?? "").filter(isNumber);
  const hasFractions = ranks.some((cell) => !Number.isInteger(numberIn(cell)));
  return { ok: true, headerLine: header?.line ?? 0, wordColumn: wordColumn ?? 0, rankColumn, order, hasFractions };
}

/** "Name" and "rank" are words too, so a row with a number in it, or below the first of a plain list, is no header. */
function headerOf(sample: TableRecord[], isHeading: (cell: string) => boolean): TableRecord | undefined {
  const overNames = sample.find((record) => isSplit(record) && isHeader(record));
  if (overNames && sample.some(({ line, cells }) => line > overNames.line && cells.some(nameIn))) return overNames;
  const first = sample.find(({ cells }) => cells.filter(Boolean).length > 1);
  const isTable = isMostly(sample, isSplit);
  const candidate = isTable && first ? first : sample[0];
  if (!candidate || candidate.cells.some(isNumber)) return undefined;
  const next = sample[sample.indexOf(candidate) + 1];
  return candidate.cells.some(isHeading) || (isTable && next?.cells.some(isNumber)) ? candidate : undefined;
}

function entriesIn({ line, cells, broken }: TableRecord, table: WordTable): (Word | RejectedWord)[] {
  if (broken) return [{ line, input: "", reason: "This row has an unclosed quotation mark, or is too long." }];
  // With no header and no numbers, there are no columns: "red, green, blue" is three words.
  const loose = table.headerLine === 0 && table.rankColumn === undefined && !cells.some(isNumber);
  const words = (loose ? namesOrAll(cells) : [cells[table.wordColumn] ?? ""])
    .map((cell) => cell.replace(/\s#.*/s, "").trim())
    .filter(Boolean);
  const [word] = words;
  if (!word) return [{ line, input: "", reason: "This row has no word." }];
  if (table.rankColumn === undefined) return words.map((each) => ({ line, word: each, rank: line }));
  const rank = cells[table.rankColumn] ?? "";
  const value = isNumber(rank) ? numberIn(rank, table.hasFractions) : Number.NaN;
  if (Number.isNaN(value)) return [{ line, input: word.slice(0, 100), reason: "Its rank is not a number." }];
  return [{ line, word, rank: table.order * value }];
}

/** Beside a name, another cell is more likely a note or a transfer code than a word to search for. */
function namesOrAll(cells: string[]): string[] {
  const names = cells.filter(nameIn);
  return names.length ? names : cells;
}

/** "1.234" is over a thousand, unless its column has fractions such as "0.5". */
function numberIn(cell: string, hasFractions = false): number {
  const grouped = !hasFractions && /^[1-9]\d{0,2}(?:[.,\s']\d{3})+$/.test(cell);
  return Number(grouped ? cell.replace(/\D/g, "") : cell.replace(",", "."));
}

function isNumber(cell: string): boolean {
  return cell.length < 30 && /\d/.test(cell) && Number.isFinite(numberIn(cell));
}
