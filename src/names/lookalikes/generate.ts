import { normaliseName, unicodeOf } from "../normalise.ts";
import { type Brand, GENERATORS, TECHNIQUES, type Technique } from "./techniques.ts";

export { TECHNIQUES };

export const MAX_LOOKALIKES = 2000;

export interface Lookalike {
  fqdn: string;
  unicode: string;
  /** The likeliest of the techniques that make this name. */
  technique: Technique;
  /** From 0 to 1. It orders the list, and is not a probability. */
  score: number;
}

/** The registrable names that could pass for this one, likeliest first. An invalid name has none. */
export function generateLookalikes(registrable: string): Lookalike[] {
  const original = normaliseName(registrable);
  if (!original.ok) return [];
  const [label = "", ...suffix] = unicodeOf(original.registrable).split(".");
  const brand: Brand = { label, letters: [...label], suffix: suffix.join(".") };

  const candidates = TECHNIQUES.flatMap((technique) => {
    const { vary, weight } = GENERATORS[technique];
    return vary(brand).map((variant) => ({
      name: `${variant.label}.${variant.suffix ?? brand.suffix}`,
      technique,
      score: Math.round(1000 * weight * variant.weight * oddsOfSale(variant.label)) / 1000,
    }));
  }).sort((a, b) => b.score - a.score);

  const found = new Map<string, Lookalike>();
  for (const { name, technique, score } of candidates) {
    const fqdn = registrableForm(name);
    if (!fqdn || fqdn === original.registrable || found.has(fqdn)) continue;
    found.set(fqdn, { fqdn, unicode: unicodeOf(fqdn), technique, score });
    if (found.size === MAX_LOOKALIKES) break;
  }
  return [...found.values()];
}

const ALPHABETS = [/\p{Script=Latin}/u, /\p{Script=Cyrillic}/u, /\p{Script=Greek}/u];

/** Most registries refuse a label that mixes these alphabets. */
function oddsOfSale(label: string): number {
  return ALPHABETS.filter((alphabet) => alphabet.test(label)).length > 1 ? 0.25 : 1;
}

function registrableForm(candidate: string): string | undefined {
  // Registries reserve hyphens as the third and fourth characters.
  if (/^..--/u.test(candidate)) return undefined;
  const name = normaliseName(candidate);
  return name.ok && name.fqdn === name.registrable ? name.fqdn : undefined;
}
