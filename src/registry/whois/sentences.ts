import { unicodeOf } from "../../names/normalise.ts";
import { type Line, MAX_LINE_LENGTH } from "./lines.ts";

export interface Sentence {
  /** Lower-case words and nothing else, with the name that we asked about replaced by "domain". */
  words: string;
  /** It is no piece of a wrapped sentence, nor deep in a line of prose. Only such a one can be a verdict. */
  standsAlone: boolean;
}

const PROSE_WORDS = 7;
const OPEN_END = /(?:,|\b(?:a|an|the|is|are|be|if|or|and|that|as|of|to|says?|reads?|returns?|rights))$/i;

/** Terms of use speak of what may happen. A verdict says what did. */
const HYPOTHETICAL =
  /\b(?:if|may|might|shall|should|unless|when|whether|means?|agree|reserves?(?= the right)|necessarily)\b/;

/** After a full stop, between two languages, and where a statement goes on to what "may" follow from it. */
const SENTENCE_BREAK =
  /(?<=[.!]) (?=\p{Lu})| \/ |(?<=\w)\/(?=\w+_)|(?: and| but|[,;] you|[,;] it) (?=(?:may|might|should) )/u;

export function firstSentenceOf(text: string): string {
  return text.split(SENTENCE_BREAK)[0] ?? "";
}

/** What a reply states, leaving out what its terms of use only suppose. */
export function sentencesOf(lines: Line[], name: string): Sentence[] {
  const plain = plainWordsFor(name);
  const sentences: Sentence[] = [];
  let isHypothetical = false;

  for (const [index, { text }] of lines.entries()) {
    // What follows a colon completes the sentence, even from the next line.
    const ending = text.endsWith(":") ? ` ${lines[index + 1]?.text ?? ""}` : "";
    const parts = (text + ending).slice(0, MAX_LINE_LENGTH).split(SENTENCE_BREAK);
    const isContinued = runsOn(lines[index - 1], text);
    const isWrapped = isContinued || (parts.length === 1 && isCutShort(text, lines[index + 1]));
    const isShort = text.split(" ").length <= 2 * PROSE_WORDS;
    for (const [position, words] of parts.map(plain).entries()) {
      isHypothetical = HYPOTHETICAL.test(words) || (isHypothetical && isContinued && position === 0);
      if (words && !isHypothetical) sentences.push({ words, standsAlone: !isWrapped && (position === 0 || isShort) });
    }
  }
  return sentences;
}

/** A function that reduces text to its words. The name goes first, since it may itself say "not-found". */
export function plainWordsFor(name: string): (text: string) => string {
  const spellings = new Set([name, unicodeOf(name)]);
  return (text) =>
    text
      .toLowerCase()
      .replace(/[\p{L}\p{M}\d-]+(?:\.[\p{L}\p{M}\d-]+)*/gu, (word) => (spellings.has(word) ? "domain" : word))
      .normalize("NFD")
      .replace(/\p{M}/gu, "")
      .normalize("NFC")
      .replace(/[^\p{L}\d.]+|(?<![\p{L}\d])\.|\.(?![\p{L}\d])/gu, " ")
      .replace(/ +/g, " ")
      .trim();
}

function runsOn(above: Line | undefined, text: string): boolean {
  if (!above?.text) return false;
  if (OPEN_END.test(above.text) && above.text.split(" ").length > 2) return true;
  return (
    above.text.split(" ").length >= PROSE_WORDS &&
    /[\p{L}"']$/u.test(above.text) &&
    /^["']?\p{Ll}+\b(?![.-]\w)/u.test(text)
  );
}

function isCutShort(text: string, below: Line | undefined): boolean {
  return !/[.!]$/.test(text) && /^\p{Ll}+ [^:]*$/u.test(below?.text ?? "");
}
