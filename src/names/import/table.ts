import { readCellText } from "../cells.ts";
import { describeColumn, isDomainHeading, keyOf, listOf, nameIn } from "./columns.ts";
import { isDnstwistOriginal, SKIPPED_ORIGINAL } from "./dnstwist.ts";
import { findLayout, headsTable, isComment, isHeader, type Layout, type Sample } from "./layout.ts";
import { collect, type ImportRow, type Notes, type Reading, unreadable } from "./reading.ts";
import { MAX_CELL_LENGTH, MAX_COLUMNS, recordsOf, SEPARATORS, type TableRecord } from "./records.ts";
import { type SettingColumn, settingColumns } from "./settings.ts";

interface Table extends Layout {
  width: number;
  /** Where dnstwist names the technique. */
  fuzzerColumn: number;
  settings: SettingColumn[];
  /** The columns that must never be returned. */
  ignored: number[];
}

export function readTable(text: string, sample: Sample, wanted: string | undefined, notes: Notes): Reading {
  const layout = findLayout(sample, wanted);
  if (!layout.ok) return layout;
  const { columns, nameColumn } = layout;
  const settings = settingColumns(columns, nameColumn);
  const kept = [nameColumn, ...settings.map(({ index }) => index)];
  const ignored = [...columns.keys()].filter((index) => !kept.includes(index));
  const fuzzerColumn = layout.header?.cells.map(keyOf).indexOf("fuzzer") ?? 0;
  const table = { ...layout, fuzzerColumn, width: columns.length, settings, ignored };
  notes.add(...describe(table, wanted));
  return collect(rowsOf(text, table, notes), notes);
}

function describe({ header, nameColumn, separator, ignored }: Table, wanted?: string): string[] {
  // A row that only looks like a header may be a row of data, and its cells are not ours to repeat.
  const headings = header && isHeader(header, wanted) ? header.cells : [];
  const column = (index: number) => describeColumn(headings[index] ?? "", index);
  const shape = header ? `its header on line ${header.line}` : "no header";
  const read = `Read names from ${column(nameColumn)} of a table separated by ${SEPARATORS[separator]}, with ${shape}.`;
  return ignored.length ? [read, `Ignored ${listOf(ignored.map(column))}.`] : [read];
}

function* rowsOf(text: string, table: Table, notes: Notes): Generator<ImportRow> {
  const { header, nameColumn } = table;
  let started = Boolean(header);
  // After a quotation mark that never closes, the lines up to the next name may be the inside of any cell.
  let adrift = false;

  for (const record of recordsOf(text, table.separator)) {
    if (record.line === header?.line) continue;
    const skipped = reasonToSkip(record, table, started);
    if (skipped) {
      notes.addAt(record.line, skipped);
      continue;
    }
    const name = nameIn(record.cells[nameColumn] ?? "");
    // Below another header, the column of names could hold anything.
    if (!name && headsTable(record, table.records)) {
      yield unreadable(record.line, "Another table begins here, so the rest was not read. Import it by itself.");
      return;
    }
    started = true;
    adrift = Boolean(record.broken) || (adrift && !name);
    yield readRow(record, table, adrift);
  }
}

function reasonToSkip(record: TableRecord, table: Table, started: boolean): string | undefined {
  const { header, nameColumn, settings } = table;
  const { line, cells } = record;
  if (line < (header?.line ?? 0) || (!started && isTitle(record))) return "Skipped as a title";
  if (isComment(record)) return "Skipped as a comment";
  if (!record.broken && cells.every((cell) => /^[-=:+]*$/.test(cell))) return "Skipped as a ruled line";
  if (isDnstwistOriginal(cells[table.fuzzerColumn])) return SKIPPED_ORIGINAL;
  // Another header changes nothing if the names stay where they are and no other column is read.
  const harmless = settings.length === 0 && isDomainHeading(cells[nameColumn] ?? "") && isHeader(record);
  return harmless || cells.join() === header?.cells.join() ? "Skipped as a repeated header" : undefined;
}

function isTitle({ cells, broken }: TableRecord): boolean {
  const [only = "", ...others] = cells.filter(Boolean);
  return !broken && others.length === 0 && (/\s|^sep=/.test(only) || !only.includes(".")) && !nameIn(only);
}

function readRow(record: TableRecord, table: Table, adrift: boolean): ImportRow {
  const { line, cells } = record;
  const typed = readCellText(cells[table.nameColumn] ?? "");
  if (swallowsRows(record, table)) {
    return unreadable(line, `A quotation mark joins lines ${line} to ${record.lastLine} into one row. Close it.`);
  }
  if (!adrift && !record.broken && cells.length === table.width) {
    return typed ? rowWith(typed, record, table) : unreadable(line, "This row has no name.");
  }
  // Cells may have slipped into other columns, so nothing is passed on as typed.
  const name = nameIn(typed);
  if (name && settingsAreInPlace(record, table)) return rowWith(name.fqdn, record, table);
  return unreadable(line, faultOf(record, table.width));
}

function rowWith(fqdn: string, { line, cells }: TableRecord, { settings }: Table): ImportRow {
  const fields: ImportRow["fields"] = { fqdn };
  for (const { index, key, read } of settings) {
    const cell = cells[index];
    const value = cell ? read(cell) : undefined;
    if (value !== undefined) fields[key] = value;
  }
  return { line, fields };
}

/** A valid name pins the cells before it. A missing cell pulls the later ones left; an extra one pushes them right. */
function settingsAreInPlace({ cells, broken }: TableRecord, { nameColumn, settings, ignored, width }: Table): boolean {
  return settings.every(({ index }) => {
    if (index < nameColumn) return true;
    if (broken) return false;
    if (cells.length < width) return !cells[index] || !ignored.some((other) => other > index);
    const pushed = cells[index] && ignored.some((other) => other > nameColumn && other < index);
    return !pushed && !cells.slice(width).some(Boolean);
  });
}

/** Two stray quotation marks make valid CSV, in which the rows between them are one cell. */
function swallowsRows({ line, lastLine, cells }: TableRecord, table: Table): boolean {
  if (line === lastLine) return false;
  const { separator, nameColumn, width, ignored } = table;
  const isAnotherRow = (text: string) => {
    const parts = text.split(separator, width + 1);
    const cell = parts[nameColumn]?.trim() ?? "";
    return parts.length === width && cell !== cells[nameColumn] && Boolean(nameIn(cell));
  };
  const mixed = cells.some((cell, at) => /[\r\n]/.test(cell) && cell.includes(separator) && !ignored.includes(at));
  return (
    mixed ||
    cells
      .join(separator)
      .split(/[\r\n]+/, 100)
      .some(isAnotherRow)
  );
}

function faultOf({ cells, broken }: TableRecord, width: number): string {
  if (broken === "quote") return "A quotation mark in this row is not closed, or has text after it.";
  if (broken === "size") return `A row can have at most ${MAX_COLUMNS} cells, each of ${MAX_CELL_LENGTH} characters.`;
  if (cells.length === width) return "This row has no name, and may be the rest of the badly quoted row above.";
  const count = `${cells.length} ${cells.length === 1 ? "cell" : "cells"}`;
  return `This row has ${count} where the table has ${width}. Add what is missing, or quote a cell that holds a separator.`;
}
