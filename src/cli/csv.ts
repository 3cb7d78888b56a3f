import Papa from "papaparse";
import { plain } from "./text.ts";

/** Where the list separator is a semicolon, a spreadsheet starts a new cell there, whatever the quotes say. */
const FORMULA = /(^|;)(?=[\s"]*[=+\-@＝＋－＠])/g;

/** One row, in which no cell runs as a formula. */
export function csvLine(cells: (string | boolean | null)[]): string {
  return Papa.unparse([cells.map((cell) => plain(String(cell ?? "")).replace(FORMULA, "$1'"))]);
}
