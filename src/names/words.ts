import { type Refusal, refuse } from "./import/reading.ts";
import { type RankOptions, type RejectedWord, readWords } from "./import/word-list.ts";
import { normaliseName } from "./normalise.ts";

export const MAX_SEARCH_NAMES = 10_000;

export interface WordOptions extends RankOptions {
  /** Every prefix is tried with every suffix. An empty string among them keeps the word without one. */
  prefixes: readonly string[];
  suffixes: readonly string[];
  tlds: readonly string[];
}

export type Combination = { ok: true; names: string[]; rejected: RejectedWord[] } | Refusal;

/** Makes the registrable names to search for. An entry with a dot is a name already, and is taken as it is. */
export function combineWords(bytes: Uint8Array, options: WordOptions): Combination {
  const [prefixes, suffixes] = [distinct(options.prefixes), distinct(options.suffixes)];
  const tlds = [...new Set(options.tlds.map((tld) => tld.trim().toLowerCase().replace(/^\./, "")))].filter(Boolean);
  const fault = faultIn([...prefixes, ...suffixes], tlds);
  if (fault) return refuse(fault);

  const list = readWords(bytes, MAX_SEARCH_NAMES, options);
  if (!list.ok) return list;
  const bare = list.words.filter(({ word }) => !isName(word)).length;
  if (bare === list.words.length && bare > 0 && tlds.length === 0)
    return refuse("Give at least one TLD for the words.");
  const total = list.words.length - bare + bare * prefixes.length * suffixes.length * tlds.length;
  if (total > MAX_SEARCH_NAMES) {
    const [made, most] = [total, MAX_SEARCH_NAMES].map((count) => count.toLocaleString("en"));
    return refuse(`That makes ${made} names, and a search takes ${most}. Use fewer words, prefixes, suffixes or TLDs.`);
  }

  const combine = (word: string) =>
    prefixes.flatMap((prefix) => suffixes.flatMap((suffix) => tlds.map((tld) => `${prefix}${word}${suffix}.${tld}`)));
  const names = new Set<string>();
  const rejected = [...list.rejected];
  for (const { line, word } of list.words) {
    const reject = (input: string, reason: string) => rejected.push({ line, input: input.slice(0, 100), reason });
    // The words of a phrase are run together, as in "icecream".
    const joined = word.replace(/[\s'’]/g, "");
    const problem = isName(word) ? undefined : problemWith(joined, tlds);
    if (problem) {
      reject(word, problem);
      continue;
    }
    for (const input of isName(word) ? [word] : combine(joined)) {
      const name = normaliseName(input);
      if (name.ok) names.add(name.registrable);
      else reject(input, name.reason);
    }
  }
  return { ok: true, names: [...names], rejected: rejected.sort((a, b) => a.line - b.line) };
}

const LABEL_PART = /^[\p{L}\p{M}\p{N}-]*$/u;

const isName = (word: string): boolean => /[.。．｡]/.test(word);

function problemWith(word: string, tlds: string[]): string | undefined {
  if (!word || !LABEL_PART.test(word)) return "A word may hold only letters, digits and hyphens.";
  if (word.length > 63) return "A word can be at most 63 characters.";
  return tlds.length === 0 ? "This word needs a TLD." : undefined;
}

function distinct(affixes: readonly string[]): string[] {
  return affixes.length ? [...new Set(affixes.map((affix) => affix.trim().toLowerCase()))] : [""];
}

function faultIn(affixes: string[], tlds: string[]): string | undefined {
  const affix = affixes.find((text) => !LABEL_PART.test(text));
  if (affix) return `"${affix.slice(0, 40)}" cannot be a prefix or suffix. Use letters, digits and hyphens.`;
  const tld = tlds.find((text) => !isPublicSuffix(text));
  return tld && `.${tld.slice(0, 40)} is not a TLD or public suffix that names are registered under.`;
}

function isPublicSuffix(suffix: string): boolean {
  const name = normaliseName(`example.${suffix}`);
  return name.ok && name.fqdn === name.registrable && LABEL_PART.test(suffix.replaceAll(".", ""));
}
