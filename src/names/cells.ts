/** How text and lists are written in a CSV cell, so that no spreadsheet runs them and an import gets them back. */

/** Text that begins as a formula does, or that would lose an apostrophe of its own when it is read back. */
const NEEDS_APOSTROPHE = /^'*[=+\-@＝＋－＠]/;

/** Where the list separator is a semicolon, a spreadsheet starts a new cell there, whatever the quotes say. */
const FORMULA_AFTER_SEMICOLON = /;(?=[\s"\\]*[=+\-@＝＋－＠])/g;

/** What a cell does not keep: outer spaces, control characters, half a surrogate pair, and our own quoting. */
const FRAGILE = /^[\s"]|\s$|[\p{Cc}\p{Cs}]/u;

export function writeCellText(text: string): string {
  if (FRAGILE.test(text) || text.search(FORMULA_AFTER_SEMICOLON) >= 0) return writeJson(text);
  return NEEDS_APOSTROPHE.test(text) ? `'${text}` : text;
}

export function readCellText(cell: string): string {
  if (cell.startsWith("'") && NEEDS_APOSTROPHE.test(cell)) return cell.slice(1);
  const text = cell.startsWith('"') ? parseJson(cell) : cell;
  return typeof text === "string" ? text : cell;
}

export function writeCellList(items: readonly string[]): string {
  const plain = items.length > 0 && items.every((item) => /^[^[,;|][^,;|]*$/.test(item) && !FRAGILE.test(item));
  return plain ? writeCellText(items.join(", ")) : writeJson(items);
}

export function readCellList(cell: string): string[] {
  const items = cell.startsWith("[") ? parseJson(cell) : undefined;
  if (Array.isArray(items) && items.every((item) => typeof item === "string")) return items;
  return readCellText(cell)
    .split(/[,;|\r\n]/)
    .map((item) => item.trim())
    .filter(Boolean);
}

function writeJson(value: string | readonly string[]): string {
  return JSON.stringify(value).replace(FORMULA_AFTER_SEMICOLON, "\\u003b");
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
