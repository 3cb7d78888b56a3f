import { MAX_INPUT_LENGTH, refang } from "../normalise.ts";
import { isDomainHeading, nameIn } from "./columns.ts";
import { isDnstwistOriginal, SKIPPED_ORIGINAL } from "./dnstwist.ts";
import { collect, type ImportRow, MAX_IMPORT_ROWS, type Notes, type Reading, take, unreadable } from "./reading.ts";
import { linesOf } from "./records.ts";

const COMMENT = /^[#;!]|(?:^|\s)(?:#|\/\/(?:\s|$))/;
/** A bullet, a number, or the address in a hosts file. */
const LEAD_IN = /^(?:[-*•]|\d+[.)]|0\.0\.0\.0|127\.0\.0\.1)\s+/;
const LIST_HEADING = /^(?:name|host|hostname|url|site|website)s?$|:$|^sep=/i;
const WHOIS_SERVER = /^(?:whois[\w-]*(?:\.[\w-]+){2,}(?::\d+)?|[\w.-]+:43)$/i;
const WORD = /[^\s,;|"]+/g;

function withoutComment(content: string): string {
  const comment = content.search(COMMENT);
  return comment < 0 ? content : content.slice(0, comment);
}

/** Of a long line, only enough is read to show that its first word is too long for a name. */
function wordsOf(content: string): string[] {
  const start = withoutComment(content.slice(0, 2 * MAX_INPUT_LENGTH));
  return refang(start.replace(LEAD_IN, "")).match(WORD)?.slice(0, 20) ?? [];
}

/** Whether a line is a name with, at most, its WHOIS server and a comment. */
export function isListLine(content: string): boolean {
  const [name = "", ...rest] = wordsOf(content);
  return Boolean(nameIn(name)) && rest.length < 2 && rest.every((word) => WHOIS_SERVER.test(word));
}

/** Reads a file that is one line of registrable names, as pasted from a message. */
export function readNameLine(text: string, notes: Notes): Reading | undefined {
  const lines = linesOf(text).filter(({ content }) => content.search(COMMENT) !== 0);
  const [only, second] = take(lines, 2);
  if (!only || second) return undefined;
  const words = take(
    withoutComment(only.content)
      .matchAll(WORD)
      .map(([word]) => word),
    MAX_IMPORT_ROWS + 1,
  );
  const sample = words.slice(0, 50);
  const names = sample.filter(isRegistrable).length;
  // A short line with anything else on it is more likely one row of a table.
  if (names < 2 || names < sample.length * 0.9) return undefined;
  notes.add("Read one line of names.");
  const rows = words.map((fqdn) =>
    nameIn(fqdn) ? { line: only.line, fields: { fqdn } } : unreadable(only.line, "A word on this line is not a name."),
  );
  return collect(rows, notes);
}

export function readList(text: string, notes: Notes): Reading {
  return collect(rowsOf(text, notes), notes);
}

function* rowsOf(text: string, notes: Notes): Generator<ImportRow> {
  let started = false;
  // What dnstwist prints to a terminal: the technique, then the name, then DNS answers.
  let dnstwist = false;
  for (const { line, content } of linesOf(text)) {
    const words = wordsOf(content);
    if (words.length === 0) continue;
    if (isDnstwistOriginal(words[0])) {
      dnstwist = true;
      notes.addAt(line, SKIPPED_ORIGINAL);
    } else if (!started && isTitle(words)) notes.addAt(line, "Skipped as a title or header");
    else {
      started = true;
      yield readLine(line, dnstwist ? words.slice(1, 2) : words, notes);
    }
  }
}

/** A lone word could be a mistyped name, which must be reported, unless it is a heading that we know. */
function isTitle(words: string[]): boolean {
  const [first = ""] = words;
  if (words.length > 1) return !words.some((word) => /\.\p{L}/u.test(word));
  return !first.includes(".") && (isDomainHeading(first) || LIST_HEADING.test(first));
}

function readLine(line: number, [fqdn = "", ...rest]: string[], notes: Notes): ImportRow {
  const [second] = rest;
  if (!second) return { line, fields: { fqdn } };
  if (!nameIn(fqdn)) return unreadable(line, "This line has several words, and the first is not a domain name.");
  if (WHOIS_SERVER.test(second)) {
    notes.addAt(line, "Took the second word as the WHOIS server");
    return { line, fields: { fqdn, server: second.toLowerCase() } };
  }
  if (rest.some(isRegistrable)) return unreadable(line, "This line has several names. Put each on a line of its own.");
  notes.addAt(line, "Ignored the words after the name");
  return { line, fields: { fqdn } };
}

function isRegistrable(word: string): boolean {
  const name = nameIn(word);
  return name !== undefined && name.fqdn.replace(/^www\./, "") === name.registrable;
}
