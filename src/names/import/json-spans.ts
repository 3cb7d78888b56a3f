/**
 * Finds where JSON values begin and end without building them. Parsing a whole file would lose the line numbers, and
 * can take twenty times its size in memory.
 */

export interface Span {
  start: number;
  end: number;
}

/** The index just past the value that begins at `start`, or -1 if the text ends inside it. */
function endOfValue(text: string, start: number): number {
  if (!'{["'.includes(text.charAt(start))) return Math.max(start + 1, skip(/[^\s,\]}]*/y, text, start));
  let depth = 0;
  let inString = false;
  for (let at = start; at < text.length; at++) {
    const character = text[at];
    if (character === '"') inString = !inString;
    else if (inString) at += character === "\\" ? 1 : 0;
    else if (character === "{" || character === "[") depth++;
    else if (character === "}" || character === "]") depth--;
    if (depth === 0 && !inString) return at + 1;
  }
  return -1;
}

/** The values between two points. Inside an object, keys and values alternate. The last `end` is -1 if cut short. */
export function* valuesIn(text: string, from: number, to: number): Generator<Span> {
  for (let start = skip(GAP, text, from); start < to; ) {
    const end = endOfValue(text, start);
    yield { start, end };
    if (end < 0) return;
    start = skip(GAP, text, end);
  }
}

export function childrenOf(text: string, { start, end }: Span): Generator<Span> {
  return valuesIn(text, start + 1, end - 1);
}

const GAP = /[\s,:]*/y;

function skip(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}
