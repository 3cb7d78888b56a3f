import { decodeText, isAscii } from "./decode.ts";
import { isJson, readJson } from "./json.ts";
import { sampleTable } from "./layout.ts";
import { readList, readNameLine } from "./list.ts";
import { Notes, type Reading } from "./reading.ts";
import { readTable } from "./table.ts";

export { MAX_IMPORT_BYTES, MAX_IMPORT_ROWS } from "./reading.ts";

export interface ImportOptions {
  /** The column of names: its heading or JSON key, or its number counted from 1. */
  column?: string;
  /** A WHATWG encoding label, for a file with no byte-order mark. */
  encoding?: string;
}

/** Reads names and their settings from a plain list, a table or JSON. Nothing of any other column is returned. */
export function readWatchlist(bytes: Uint8Array, { column, encoding }: ImportOptions = {}): Reading {
  const decoded = decodeText(bytes, encoding);
  if (!decoded.ok) return decoded;
  const notes = new Notes();
  notes.add(...decoded.notes);
  const reading = readText(decoded.text, column, notes);
  return reading.ok && decoded.doubt && !reading.rows.every(isAscii) ? decoded.doubt : reading;
}

function readText(text: string, column: string | undefined, notes: Notes): Reading {
  if (isJson(text)) return readJson(text, column, notes);
  const nameLine = column ? undefined : readNameLine(text, notes);
  if (nameLine) return nameLine;
  const table = sampleTable(text, column);
  if (table) return readTable(text, table, column, notes);
  if (column) notes.add("The column option was not used: the file is a plain list.");
  return readList(text, notes);
}
