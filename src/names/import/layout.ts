import { type Column, chooseColumn, isDomainHeading, keyOf, nameIn } from "./columns.ts";
import { isListLine } from "./list.ts";
import { type Refusal, SAMPLE_ROWS, take } from "./reading.ts";
import { linesOf, recordsOf, SEPARATORS, type Separator, type TableRecord } from "./records.ts";

export interface Sample {
  separator: Separator;
  records: TableRecord[];
}

export interface Layout extends Sample {
  ok: true;
  /** Absent in a table without one. */
  header: TableRecord | undefined;
  /** With their values in the sampled rows. */
  columns: Column[];
  nameColumn: number;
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
      const headed = split.some((record) => isHeader(record, wanted) && !/^(?:#|\/\/)./.test(record.cells[0] ?? ""));
      return { separator, records, rows, headed, split: split.length };
    })
    .sort((a, b) => Number(b.headed) - Number(a.headed) || b.rows - a.rows || b.split - a.split);
  if (!best) return undefined;
  if (best.headed || (wanted && best.rows > 0)) return best;

  const listLines = take(linesOf(text), SAMPLE_ROWS).filter(({ content }) => isListLine(content)).length;
  return best.rows > listLines ? best : undefined;
}

export function findLayout({ separator, records }: Sample, wanted?: string): Layout | Refusal {
  const header = findHeader(records, wanted);
  const body = records.filter((record) => record.line > (header?.line ?? 0) && !isComment(record));
  const width = header?.cells.length ?? commonest(body.filter(hasName).map(({ cells }) => cells.length));
  const columns = Array.from({ length: width }, (_, index) => ({
    heading: header?.cells[index] ?? "",
    values: body.map(({ cells }) => cells[index] ?? ""),
  }));
  const choice = chooseColumn(columns, wanted);
  return choice.ok ? { ok: true, separator, records, header, columns, nameColumn: choice.index } : choice;
}

/** A first cell such as "#1" or "#N/A" is data if the row has a name; "#example.com" is a row commented out. */
export function isComment(record: TableRecord): boolean {
  const [first = ""] = record.cells;
  if (/^(?:#|\/\/)\s|^##/.test(first)) return true;
  return first.startsWith("#") && (Boolean(nameIn(first.slice(1))) || !hasName(record));
}

/** Whether a row names the column of names, which makes it a header beyond doubt. */
export function isHeader(record: TableRecord, wanted?: string): boolean {
  return headingIn(record, wanted) >= 0 && !hasName(record);
}

function headingIn({ cells }: TableRecord, wanted?: string): number {
  const asked = wanted && !/^\d+$/.test(wanted) ? cells.findIndex((cell) => cell && keyOf(cell) === keyOf(wanted)) : -1;
  return asked < 0 ? cells.findIndex(isDomainHeading) : asked;
}

/** In a feed's "type" column, "domain" is a value: it also stands beside names. */
export function headsTable(record: TableRecord, sample: TableRecord[], wanted?: string): boolean {
  const isValue = (at: number) => sample.some((row) => row.cells[at] === record.cells[at] && hasName(row));
  return isHeader(record, wanted) && !isValue(headingIn(record, wanted));
}

/** A title can read "Domains" too, so a header of several cells with names right under it is believed first. */
function findHeader(records: TableRecord[], wanted?: string): TableRecord | undefined {
  const isUnder = (header: TableRecord, row?: TableRecord) => nameIn(row?.cells[headingIn(header, wanted)] ?? "");
  const candidates = records.filter((record) => headsTable(record, records, wanted));
  const overNames = candidates.filter((header, at) => {
    const end = candidates[at + 1]?.line ?? Infinity;
    return records.some((row) => row.line > header.line && row.line < end && isUnder(header, row));
  });
  const header =
    overNames.find((record) => filled(record) > 1) ??
    candidates.find((record) => filled(record) > 1 && !record.cells.some((cell) => /^\d+$/.test(cell))) ??
    likelyHeader(records) ??
    overNames[0];

  // Sorting a sheet can leave its header among the rows. "Account:" and a name, though, is a title.
  const above = header && records.find(({ lastLine }) => lastLine === header.line - 1);
  const amongRows =
    above && isUnder(header, above) && !isComment(above) && !above.cells.some((cell) => cell.endsWith(":"));
  return amongRows ? undefined : header;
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
