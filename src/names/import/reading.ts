export const MAX_IMPORT_BYTES = 8 * 1024 * 1024;
export const MAX_IMPORT_ROWS = 25_000;

/** Tags, channels and the like over a whole file. Each takes far more memory than it takes bytes. */
const MAX_LIST_ITEMS = 500_000;

/** How many rows are looked at to learn a file's layout. */
export const SAMPLE_ROWS = 200;

export interface ImportRow {
  line: number;
  /** The name as typed, and the settings that the row gives. Neither is validated yet. */
  fields: { fqdn: string } & Record<string, unknown>;
  /** Why the row cannot be read. Its `fqdn` is then empty, since any part of it could be a secret. */
  problem?: string;
}

export interface Refusal {
  ok: false;
  message: string;
  tooLarge?: boolean;
}

/** `notes` says what was assumed and what was left out. */
export type Reading = { ok: true; rows: ImportRow[]; notes: string[] } | Refusal;

export const refuse = (message: string): Refusal => ({ ok: false, message });

export const unreadable = (line: number, problem: string): ImportRow => ({ line, fields: { fqdn: "" }, problem });

/** Reads no further than the limits. `notes` may grow while the rows are read. */
export function collect(source: Iterable<ImportRow>, notes: Notes): Reading {
  const rows: ImportRow[] = [];
  let items = 0;
  for (const row of source) {
    for (const value of Object.values(row.fields))
      items += typeof value === "object" ? Object.keys(value ?? {}).length : 0;
    if (items > MAX_LIST_ITEMS) return tooMany(MAX_LIST_ITEMS, "tags, channels and events in all");
    if (rows.push(row) > MAX_IMPORT_ROWS) return tooMany(MAX_IMPORT_ROWS, "rows");
  }
  if (rows.length === 0) notes.add("The file has no rows to import.");
  return { ok: true, rows, notes: notes.list() };
}

function tooMany(limit: number, things: string): Refusal {
  const message = `A file can hold at most ${limit.toLocaleString("en")} ${things}. Split it and import each part.`;
  return { ok: false, message, tooLarge: true };
}

export function take<T>(source: Iterable<T>, count: number): T[] {
  return Iterator.from(source).take(count).toArray();
}

const LINES_NAMED = 5;

export class Notes {
  readonly #general: string[] = [];
  readonly #byLine = new Map<string, { first: number[]; count: number }>();

  add(...notes: string[]): void {
    this.#general.push(...notes);
  }

  /** Lines with the same note share one sentence. */
  addAt(line: number, note: string): void {
    const lines = this.#byLine.get(note) ?? { first: [], count: 0 };
    if (lines.count++ < LINES_NAMED) lines.first.push(line);
    this.#byLine.set(note, lines);
  }

  list(): string[] {
    const byLine = [...this.#byLine].map(([note, { first, count }]) => {
      const more = count > first.length ? ` and ${count - first.length} more` : "";
      return `${note} (${count === 1 ? "line" : "lines"} ${first.join(", ")}${more}).`;
    });
    return [...this.#general, ...byLine];
  }
}
