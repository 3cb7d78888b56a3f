import { MAX_IMPORT_BYTES, type Refusal, refuse } from "./reading.ts";
import { countLineEnds } from "./records.ts";

export type Decoded =
  | {
      ok: true;
      text: string;
      notes: string[];
      /** Set when only the ASCII in the text can be trusted: the answer to give if anything else is needed. */
      doubt?: Refusal;
    }
  | Refusal;

const SAVE_AS_CSV = "Save the sheet as CSV and send that.";
const UNPACK = "Unpack it and send the list inside.";
const COPY_OUT = "Copy the names into a text or CSV file.";
const SAVE_AS_UTF8 = "Save it as UTF-8, or name its encoding with the encoding option, such as windows-1250.";

/** Matched against the first bytes, each taken as one character. */
const OTHER_KINDS: [signature: string, message: string][] = [
  ["PK\x03\x04", `This is a workbook (.xlsx, .ods, .numbers) or a ZIP archive. ${SAVE_AS_CSV}`],
  ["\xd0\xcf\x11\xe0", `This is an Excel workbook (.xls) or another Office file. ${SAVE_AS_CSV}`],
  ["\x1f\x8b", `This is a gzip archive. ${UNPACK}`],
  ["7z\xbc\xaf", `This is a 7-Zip archive. ${UNPACK}`],
  ["Rar!", `This is a RAR archive. ${UNPACK}`],
  ["%PDF-", `This is a PDF. ${COPY_OUT}`],
  ["{\\rtf", "This is a rich text (RTF) document. Save it as plain text and send that."],
  ["SQLite format 3", "This is an SQLite database. Export the table as CSV and send that."],
  ["\xff\xfe\0\0", "This file is in UTF-32. Save it as UTF-8."],
  ["\0\0\xfe\xff", "This file is in UTF-32. Save it as UTF-8."],
];

const MARKS: [mark: string, encoding: string][] = [
  ["\xef\xbb\xbf", "utf-8"],
  ["\xff\xfe", "utf-16le"],
  ["\xfe\xff", "utf-16be"],
];

/** What text in another code page looks like when it is read as Windows-1252. */
const NOT_WESTERN = new RegExp(
  [
    "[ÂÃ][\\u0080-\\u00bf\\u0152-\\u2122]|â€", // UTF-8, in a file that is not UTF-8 throughout
    "[\\u00a1-\\u2122]{4}", // Cyrillic, Greek, Hebrew, Arabic or Chinese words
    "[\\u0081\\u008d\\u008f\\u0090\\u009d]|[ƒ‚].[ƒ‚]", // Unassigned bytes, and Japanese
    "[a-z][‚ƒ„†‡ˆ‰Š‹Ž˜›Ÿ¹³¾¿][a-z]", // Mac, DOS and Central European letters inside a word
  ].join("|"),
);

/** What text picks up on its way: a Markdown fence, a terminal's colour codes, DOS's end-of-file mark. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what is removed.
const WRAPPING = /(?<![^\r\n])```\w*(?![^\r\n])|\x1b\[[\d;]*m|\x1a$/g;

/** Turns a file into text, or says what kind of file it is instead. A byte-order mark outranks `encoding`. */
export function decodeText(bytes: Uint8Array, encoding?: string): Decoded {
  if (bytes.length > MAX_IMPORT_BYTES) {
    const message = `A file can be at most ${MAX_IMPORT_BYTES / 2 ** 20} MiB. Split it, or remove the columns that are not needed.`;
    return { ok: false, message, tooLarge: true };
  }
  const head = String.fromCharCode(...bytes.subarray(0, 1024));
  const kind = OTHER_KINDS.find(([signature]) => head.startsWith(signature));
  if (kind) return refuse(kind[1]);

  const known = MARKS.find(([mark]) => head.startsWith(mark))?.[1] ?? (encoding || unmarkedUtf16(head));
  const decoded = known ? decodeAs(bytes, known) : decodeUnmarked(bytes);
  if (!decoded.ok) return decoded;

  const nul = decoded.text.indexOf("\0");
  if (nul >= 0)
    return refuse(
      `This is binary data: line ${lineAt(decoded.text, nul)} has a NUL byte. Send a plain list, CSV or JSON.`,
    );
  const text = decoded.text.replace(WRAPPING, "");
  if (!/\S/.test(text)) return refuse("The file is empty.");
  if (/^\s*<(\?xml|!doctype|[a-z][\w:]*[\s>])/i.test(text)) {
    return refuse(`This is an HTML or XML document. If it opens in a spreadsheet, save it as CSV. ${COPY_OUT}`);
  }
  return { ...decoded, text };
}

/** Names are mostly ASCII, which in UTF-16 leaves every other byte zero. */
function unmarkedUtf16(head: string): string | undefined {
  const zerosAt = (parity: number) => [...head].filter((byte, at) => byte === "\0" && at % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.abs(even - odd) <= head.length / 5) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

function decodeAs(bytes: Uint8Array, label: string): Decoded {
  const decoder = attempt(() => new TextDecoder(label, { fatal: true, ignoreBOM: false }));
  if (!decoder) return refuse("The encoding option names no known encoding. Try utf-8, utf-16le or windows-1252.");
  const text = attempt(() => decoder.decode(bytes));
  const encoding = decoder.encoding.toUpperCase();
  if (text !== undefined) return { ok: true, text, notes: encoding === "UTF-8" ? [] : [`Read as ${encoding}.`] };
  const lossy = new TextDecoder(label).decode(bytes);
  return refuse(`Line ${lineAt(lossy, lossy.indexOf("\ufffd"))} is not valid ${encoding}. Save the file as UTF-8.`);
}

function decodeUnmarked(bytes: Uint8Array): Decoded {
  const utf8 = attempt(() => new TextDecoder("utf-8", { fatal: true, ignoreBOM: false }).decode(bytes));
  if (utf8 !== undefined) return { ok: true, text: utf8, notes: [] };

  const text = new TextDecoder("windows-1252").decode(bytes);
  const odd = text.search(NOT_WESTERN);
  if (odd < 0) {
    const note = "Read as Windows-1252, since the file is not UTF-8. If letters look wrong, set the encoding option.";
    return { ok: true, text, notes: [note] };
  }
  const cause = `The file is not UTF-8, and line ${lineAt(text, odd)} does not look like Windows-1252.`;
  const note = "The file's encoding is unknown, but all that was taken from it is ASCII.";
  return { ok: true, text, notes: [note], doubt: refuse(`${cause} ${SAVE_AS_UTF8}`) };
}

/** Whether a value reads the same in every usual encoding. */
export function isAscii(value: unknown): boolean {
  return !/\P{ASCII}/u.test(JSON.stringify(value));
}

const lineAt = (text: string, index: number): number => 1 + countLineEnds(text, 0, index);

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
