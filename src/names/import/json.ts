import { chooseColumn, describeColumn, isDomainHeading, isOtherHeading, keyOf, listOf, nameIn } from "./columns.ts";
import { isDnstwistOriginal, SKIPPED_ORIGINAL } from "./dnstwist.ts";
import { childrenOf, type Span, valuesIn } from "./json-spans.ts";
import {
  collect,
  type ImportRow,
  type Notes,
  type Reading,
  type Refusal,
  refuse,
  SAMPLE_ROWS,
  take,
  unreadable,
} from "./reading.ts";
import { countLineEnds, MAX_COLUMNS } from "./records.ts";
import { SETTING_KEYS, type SettingColumn, settingColumns } from "./settings.ts";

const MAX_ENTRY_LENGTH = 32_768;
const SAMPLE_LENGTH = 8 * MAX_ENTRY_LENGTH;
const MAX_DEPTH = 3;
const LIST_KEYS = ["domains", "items", "names", "results", "result", "data"];

type Entry = Record<string, unknown>;

interface Keys {
  ok: true;
  name: string;
  settings: (SettingColumn & { heading: string })[];
  /** Among objects, a loose string may have fallen out of a broken one, and is not repeated unless it is a name. */
  onlyStrings: boolean;
}

/** "[Client A]" heads a section of a plain list. */
export function isJson(text: string): boolean {
  const start = startOf(text);
  return /^(?:\{|\[\s*(?:["{[\]]|$))/.test(text.slice(start, start + 1000));
}

/** Past any comment lines at the top. */
function startOf(text: string): number {
  return /^(?:\s*(?:#|\/\/).*[\r\n]){0,100}\s*/.exec(text)?.[0].length ?? 0;
}

/** Reads an array of names or objects, an object that holds one, an object keyed by name, or JSON Lines. */
export function readJson(text: string, wanted: string | undefined, notes: Notes): Reading {
  const found = findEntries(text);
  if (!found.ok) return found;
  const spans = take(found.entries(), SAMPLE_ROWS);
  const sampleEnd = (spans[0]?.start ?? 0) + SAMPLE_LENGTH;
  const sample = spans.filter(({ start }) => start < sampleEnd).map((span) => parse(text, span));
  const keys = chooseKeys(sample, wanted, notes);
  return keys.ok ? collect(rowsOf(text, found.entries(), keys, notes), notes) : keys;
}

function findEntries(text: string): { ok: true; entries: () => Iterable<Span> } | Refusal {
  const topLevel = () => valuesIn(text, startOf(text), text.length);
  const [root, second] = take(topLevel(), 2);
  if (!root || root.end < 0) return refuse("The JSON ends before its brackets close. Export the file again.");
  if (text[root.start] === "[" && second) {
    return refuse(
      `The JSON goes on after its end, on line ${1 + countLineEnds(text, 0, second.start)}. Send one list.`,
    );
  }
  if (second) return { ok: true, entries: topLevel };

  const lists = listsIn(text, root, MAX_DEPTH);
  const [list] = lists;
  if (lists.length > 1) return refuse('The JSON holds several lists of names. Put the one to import under "domains".');
  if (!list) return { ok: true, entries: topLevel };
  return {
    ok: true,
    entries: () => childrenOf(text, list).filter((_, at) => text[list.start] === "[" || at % 2 === 0),
  };
}

/** The arrays, and objects keyed by name, that could be the watchlist. An object with a name of its own is an entry, and holds none. */
function listsIn(text: string, span: Span, depth: number): Span[] {
  if (text[span.start] === "[") return [span];
  if (text[span.start] !== "{" || depth === 0) return [];
  const children = take(childrenOf(text, span), 2 * MAX_COLUMNS);
  const members = children.flatMap((key, at) => {
    const value = at % 2 === 0 && children[at + 1];
    return value ? [{ key: textOf(parse(text, key)), value }] : [];
  });

  if (members.filter(({ key }) => nameIn(key)).length * 2 > members.length) return [span];
  for (const known of LIST_KEYS) {
    const lists = members
      .filter(({ key }) => keyOf(key) === known)
      .flatMap(({ value }) => listsIn(text, value, depth - 1));
    if (lists.length) return lists;
  }
  if (members.some(({ key, value }) => isDomainHeading(key) && text[value.start] === '"')) return [];
  return members
    .filter(({ key }) => !isOtherHeading(key))
    .flatMap(({ value }) => listsIn(text, value, depth - 1))
    .filter((list) => holdsNames(text, list));
}

function holdsNames(text: string, list: Span): boolean {
  return take(childrenOf(text, list), 10)
    .map((span) => parse(text, span))
    .flatMap((entry) => (isEntry(entry) ? Object.values(entry) : [entry]))
    .some((value) => nameIn(textOf(value)));
}

function chooseKeys(values: unknown[], wanted: string | undefined, notes: Notes): Keys | Refusal {
  const sample = values.filter(isEntry);
  const onlyStrings = values.every((value) => typeof value === "string");
  if (sample.length === 0) return { ok: true, name: "fqdn", settings: [], onlyStrings };
  const present = new Set(sample.flatMap((entry) => Object.keys(entry)));
  const columns = take(present, MAX_COLUMNS).map((heading) => ({
    heading,
    values: sample.map((entry) => textOf(entry[heading])),
  }));
  const choice = chooseColumn(columns, wanted);
  if (!choice.ok) return choice;

  const name = columns[choice.index]?.heading ?? "";
  // An export leaves defaults out, so a setting may first appear far below the sample.
  const all = [
    ...columns,
    ...SETTING_KEYS.filter((key) => !present.has(key)).map((heading) => ({ heading, values: [] })),
  ];
  const settings = settingColumns(all, choice.index).map((setting) => ({
    ...setting,
    heading: all[setting.index]?.heading ?? setting.key,
  }));
  const kept = [name, ...settings.map(({ heading }) => heading)];
  const ignored = columns.flatMap(({ heading }, at) => (kept.includes(heading) ? [] : [describeColumn(heading, at)]));
  notes.add(`Read names from the JSON key ${describeColumn(name, choice.index)}.`);
  if (ignored.length) notes.add(`Ignored ${listOf(ignored)}.`);
  return { ok: true, name, settings, onlyStrings };
}

function* rowsOf(text: string, spans: Iterable<Span>, keys: Keys, notes: Notes): Generator<ImportRow> {
  let [line, counted, position] = [1, 0, 0];
  for (const span of spans) {
    line += countLineEnds(text, counted, span.start);
    counted = span.start;
    position++;
    const entry = parse(text, span);
    if (typeof entry === "string" && (keys.onlyStrings || nameIn(entry))) yield { line, fields: { fqdn: entry } };
    else if (!isEntry(entry)) yield unreadable(line, `Entry ${position} ${faultOf(entry, span)}.`);
    else if (isDnstwistOriginal(entry.fuzzer)) notes.addAt(line, SKIPPED_ORIGINAL);
    else if (!textOf(entry[keys.name])) yield unreadable(line, `Entry ${position} has no name.`);
    else yield { line, fields: fieldsOf(entry, keys) };
  }
}

function fieldsOf(entry: Entry, { name, settings }: Keys): ImportRow["fields"] {
  const fields: ImportRow["fields"] = { fqdn: textOf(entry[name]) };
  for (const { heading, key, read } of settings) {
    const given = entry[heading] ?? "";
    if (given === "") continue;
    // JSON needs no guard against formulas, so a label is exactly what it says.
    const value = typeof given === "string" && key !== "label" ? read(given) : flat(given);
    if (value !== undefined) fields[key] = value;
  }
  return fields;
}

/** No setting nests. What does is replaced by null, for the API to refuse. */
function flat(value: unknown): unknown {
  const simple = (part: unknown) => (typeof part === "object" ? null : part);
  if (Array.isArray(value)) return value.map(simple);
  return isEntry(value) ? Object.fromEntries(Object.entries(value).map(([key, part]) => [key, simple(part)])) : value;
}

function faultOf(entry: unknown, { start, end }: Span): string {
  if (end - start > MAX_ENTRY_LENGTH) return `is longer than ${MAX_ENTRY_LENGTH.toLocaleString("en")} characters`;
  return entry === undefined ? "is not valid JSON" : "is neither a name nor an object";
}

/** The parser's own message is dropped: it quotes the text around the fault. */
function parse(text: string, { start, end }: Span): unknown {
  if (end < 0 || end - start > MAX_ENTRY_LENGTH) return undefined;
  try {
    return JSON.parse(text.slice(start, end));
  } catch {
    return undefined;
  }
}

const isEntry = (value: unknown): value is Entry =>
  typeof value === "object" && value !== null && !Array.isArray(value);

const textOf = (value: unknown): string => (typeof value === "string" ? value : "");
