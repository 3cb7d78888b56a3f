// Results go to standard output and everything else to standard error, so that a pipe carries only results.

import { EXIT } from "./exit.ts";
import { jsonText, plain } from "./text.ts";

const ERASE_LINE = "\r\x1b[K";

/** The last line of a terminal, which is rewritten in place. */
let status = "";

function writeLines(stream: NodeJS.WriteStream, lines: string[]): void {
  if (lines.length === 0) return;
  if (status) process.stderr.write(ERASE_LINE);
  stream.write(lines.map((line) => `${plain(line)}\n`).join(""));
  if (status) process.stderr.write(status);
}

export function print(lines: string | string[]): void {
  writeLines(process.stdout, [lines].flat());
}

export function printJson(value: unknown): void {
  print(jsonText(value).split("\n"));
}

export function note(lines: string | string[]): void {
  writeLines(process.stderr, [lines].flat());
}

export function hasStatusLine(): boolean {
  return process.stderr.isTTY === true && process.env.TERM !== "dumb";
}

export function setStatus(text: string): void {
  status = text.slice(0, (process.stderr.columns || 80) - 1);
  process.stderr.write(ERASE_LINE + status);
}

/** When the reader has left, as `head` does, there is no point in asking registries any more. */
export function stopWhenOutputFails(): void {
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (status) setStatus("");
    if (error.code !== "EPIPE") note(`The output could not be written: ${error.message}`);
    process.exit(error.code === "EPIPE" ? EXIT.closedPipe : EXIT.failed);
  });
  process.stderr.on("error", () => {});
}
