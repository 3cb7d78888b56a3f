import { chooseColumn, isDomainHeading, keyOf, nameIn } from "./columns.ts";
import { isListLine } from "./list.ts";
import { type Refusal, SAMPLE_ROWS, take } from "./reading.ts";
import { linesOf, recordsOf, SEPARATORS, type Separator, type TableRecord } from "./records.ts";

export interface Sample {
  separator: Separator;
  records: TableRecord[];
}

export interface Layout {
  ok: true;
  separator: Separator;
  /** Absent in a table without one. */
  header: TableRecord | undefined;
  /** The sampled rows below the header. */
  body: TableRecord[];
  nameColumn: number;
  width: number;
}

const hasName = ({ cells }: TableRecord): boolean => cells.some(nameIn);
const filled = ({ cells }: TableRecord): number => cells.filter(Boolean).length;

/** The first rows under the separator that sets most names apart, or nothing if the text is a plain list. */
export function sampleTable(text: string, wanted?: string): Sample | undefined {
  const [best] = (Object.keys(SEPARATORS) as Separator[])
    .map((separator) => {
      const records = take(recordsOf(text, separator), SAMPLE_ROWS);
      const split = records.filter(({ cells, broken }) => cells.length > 1 || (broken && cells.length > 0));
      const rows = split.filter((record) => !isComment(record) && hasName(record)).length;
      const headed = split.some((record) => isHeader(record, wanted) && !isComment(record));
      return { separator, records, rows, headed, split: split.length };
    })
    .sort((a, b) => Number(b.headed) - Number(a.headed) || b.rows - a.rows || b.split - a.split);
  if (!best) return undefined;
  if (best.headed || (wanted && best.rows > 0)) return best;

  const listLines = take(linesOf(text), SAMPLE_ROWS).filter(({ content }) => isListLine(content)).length;
  return best.rows > listLines ? best : undefined;
}

export function findLayout({ separator, records }: Sample, wanted?: string): Layout | Refusal {
  const header = namedHeader(records, wanted) ?? likelyHeader(records);
  const body = records.filter((record) => record.line > (header?.line ?? 0) && !isComment(record));
  const width = header?.cells.length ?? commonest(body.filter(hasName).map(({ cells }) => cells.length));
  const columns = Array.from({ length: width }, (_, index) => ({
    heading: header?.cells[index] ?? "",
    values: body.map(({ cells }) => cells[index] ?? ""),
  }));
  const choice = chooseColumn(columns, wanted);
  return choice.ok ? { ok: true, separator, header, body, nameColumn: choice.index, width } : choice;
}

/** "#1" is a row number, and "#N/A" a spreadsheet's error. */
export function isComment({ cells: [first = ""] }: TableRecord): boolean {
  return /^#(?!\d+$|[A-Z/0]+[!?]?$)|^\/\/\s/.test(first);
}

/** Whether a row names the column of names, which makes it a header beyond doubt. */
export function isHeader(record: TableRecord, wanted?: string): boolean {
  const asked = wanted && !/^\d+$/.test(wanted) ? keyOf(wanted) : undefined;
  return record.cells.some((cell) => isDomainHeading(cell) || (cell && keyOf(cell) === asked)) && !hasName(record);
}

/** A title can read "Domains" too, so the header is the fullest such row before the names, and then the last. */
function namedHeader(records: TableRecord[], wanted?: string): TableRecord | undefined {
  const first = records.findIndex((record) => isHeader(record, wanted));
  // Names further up mean that the file has no header, unless they are the one "Account: example.com" of a title.
  if (first < 0 || records.slice(0, first).filter(hasName).length > 1) return undefined;
  const rest = records.slice(first);
  const firstRow = rest.find(hasName);
  const above = rest.filter((record) => record.line < (firstRow?.line ?? Infinity) && isHeader(record, wanted));
  const header = above.toSorted((a, b) => filled(a) - filled(b)).at(-1);
  const isTitle = header && firstRow && filled(header) === 1 && !namesFallUnder(header, firstRow, wanted);
  return isTitle ? undefined : header;
}

function namesFallUnder(header: TableRecord, row: TableRecord, wanted?: string): boolean {
  return header.cells.some((cell, at) => isHeader({ ...header, cells: [cell] }, wanted) && nameIn(row.cells[at] ?? ""));
}

/** The row just above the first name, if it has a word, and not a mistyped name, over it. */
function likelyHeader(records: TableRecord[]): TableRecord | undefined {
  const rows = records.filter((record) => !isComment(record));
  const first = rows.findIndex(hasName);
  const above = rows[first - 1];
  const heading = above?.cells[rows[first]?.cells.findIndex(nameIn) ?? 0];
  return above && filled(above) > 1 && heading && !/\.\S/.test(heading) ? above : undefined;
}

function commonest(numbers: number[]): number {
  const groups = [...Map.groupBy(numbers, (number) => number).values()];
  return groups.sort((a, b) => b.length - a.length)[0]?.[0] ?? 1;
}
