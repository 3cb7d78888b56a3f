import {
  ASCII_GLYPHS,
  LATIN_GLYPHS,
  neighboursOf,
  SOUNDS,
  type Swap,
  TLD_SLIPS,
  TLDS,
  TO_CYRILLIC,
  TO_GREEK,
  TRANSCRIPTIONS,
  WORDS,
} from "./tables.ts";

export const TECHNIQUES = [
  "homoglyph",
  "omission",
  "otherTld",
  "transposition",
  "repetition",
  "plural",
  "addedWord",
  "transliteration",
  "hyphenation",
  "missingDot",
  "neighbouringKey",
  "vowelSwap",
  "idnHomoglyph",
  "soundAlike",
  "insertion",
  "addition",
  "bitFlip",
  "subdomain",
] as const;

export type Technique = (typeof TECHNIQUES)[number];

/** A registrable name in Unicode: its one label, that label's letters, and its public suffix. */
export interface Brand {
  label: string;
  letters: string[];
  suffix: string;
}

/** `weight` is its likelihood within its technique, up to 1. It need not be a valid name. */
export interface Variant {
  label: string;
  suffix?: string;
  weight: number;
}

type Vary = (brand: Brand) => Variant[];

/** Puts `text` in place of `count` letters. People notice a change of the first letter most. */
function edit({ letters }: Brand, at: number, count: number, text: string, weight = 1): Variant {
  return { label: letters.toSpliced(at, count, text).join(""), weight: at === 0 ? weight * 0.75 : weight };
}

/** Makes a technique of what it does at one letter. */
const eachLetter =
  (vary: (brand: Brand, letter: string, at: number) => Variant[]): Vary =>
  (brand) =>
    brand.letters.flatMap((letter, at) => vary(brand, letter, at));

/** Replaces each occurrence by itself, and then all at once: "g0ogle", "go0gle" and "g00gle". */
function replace(brand: Brand, [from, to, weight]: Swap): Variant[] {
  const { letters, label } = brand;
  const singly = [...letters.keys()]
    .filter((at) => letters.slice(at, at + from.length).join("") === from)
    .map((at) => edit(brand, at, from.length, to, weight));
  return singly.length > 1 ? [...singly, { label: label.replaceAll(from, to), weight: weight * 0.9 }] : singly;
}

const swapping =
  (swaps: Swap[]): Vary =>
  (brand) =>
    swaps.flatMap(([one, other, weight]) => [
      ...replace(brand, [one, other, weight]),
      ...replace(brand, [other, one, weight]),
    ]);

/** Falls from 1 to a half along a list that begins with the likeliest. */
const byPlace = (place: number, length: number): number => 1 - place / length / 2;

const omission = eachLetter((brand, letter, at) => [
  edit(brand, at, 1, "", letter === brand.letters[at - 1] ? 1 : 0.92),
]);

const repetition = eachLetter((brand, letter, at) => [edit(brand, at + 1, 0, letter)]);

const transposition = eachLetter((brand, letter, at) => {
  const next = brand.letters[at + 1];
  return next ? [edit(brand, at, 2, next + letter)] : [];
});

const neighbouringKey = eachLetter((brand, letter, at) =>
  neighboursOf(letter).map(([key, weight]) => edit(brand, at, 1, key, weight)),
);

const insertion = eachLetter((brand, letter, at) =>
  neighboursOf(letter).flatMap(([key, weight]) => [
    edit(brand, at, 0, key, weight),
    edit(brand, at + 1, 0, key, weight),
  ]),
);

const vowelSwap = eachLetter((brand, letter, at) =>
  "aeiou".includes(letter) ? [..."aeiou"].map((vowel) => edit(brand, at, 1, vowel)) : [],
);

const hyphenation = eachLetter((brand, letter, at) =>
  letter === "-"
    ? [edit(brand, at, 1, ""), { label: brand.label.replaceAll("-", ""), weight: 1 }]
    : [edit(brand, at, 0, "-", at > 1 && at < brand.letters.length - 1 ? 0.9 : 0.6)],
);

const bitFlip = eachLetter((brand, letter, at) =>
  [1, 2, 4, 8, 16, 32, 64]
    .map((bit) => String.fromCharCode(letter.charCodeAt(0) ^ bit))
    .filter((flipped) => /[a-z\d-]/.test(flipped))
    .map((flipped) => edit(brand, at, 1, flipped)),
);

/** "exam.ple.com" needs only "ple.com". The longer the rest, the more it resembles the brand. */
const subdomain = eachLetter(({ letters }, _letter, at) =>
  at > 0 ? [{ label: letters.slice(at).join(""), weight: 1 - at / letters.length }] : [],
);

const addition: Vary = ({ label }) =>
  [..."abcdefghijklmnopqrstuvwxyz0123456789"].map((last) => ({
    label: label + last,
    weight: /[e12]/.test(last) ? 1 : 0.8,
  }));

const plural: Vary = ({ label }) => {
  const forms = [
    `${label}s`,
    label.replace(/(s|x|z|ch|sh)$/, "$1es"),
    label.replace(/([^aeiou])y$/, "$1ies"),
    label.replace(/ies$/, "y"),
    label.replace(/s$/, ""),
  ];
  return forms.map((form) => ({ label: form, weight: 1 }));
};

const addedWord: Vary = ({ label }) =>
  WORDS.flatMap((word, place) => {
    const weight = byPlace(place, WORDS.length);
    return [
      { label: `${label}-${word}`, weight },
      { label: `${label}${word}`, weight: weight * 0.9 },
      { label: `${word}-${label}`, weight: weight * 0.85 },
      { label: `${word}${label}`, weight: weight * 0.8 },
    ];
  });

const missingDot: Vary = ({ label, suffix }) => [
  { label: `www${label}`, weight: 1 },
  { label: `www-${label}`, weight: 0.9 },
  ...["", "-"].map((join) => ({ label: [label, ...suffix.split(".")].join(join), suffix: "com", weight: 0.85 })),
  // "example.co.uk" without its first dot is "exampleco.uk".
  ...(suffix.includes(".")
    ? [{ label: label + suffix.replace(/\..*/, ""), suffix: suffix.replace(/.*?\./, ""), weight: 0.85 }]
    : []),
];

const otherTld: Vary = ({ label, suffix }) => [
  ...(TLD_SLIPS[suffix] ?? []).map((slip) => ({ label, suffix: slip, weight: 0.95 })),
  { label, suffix: suffix.replace(/.*\./, ""), weight: 0.95 },
  ...TLDS.map((tld, place) => ({ label, suffix: tld, weight: byPlace(place, TLDS.length) })),
];

const PLAIN_LETTER = new Map(
  Object.entries(LATIN_GLYPHS).flatMap(([plain, glyphs]) => [...glyphs].map((glyph) => [glyph, plain] as const)),
);
const plainOf = (letter: string): string =>
  PLAIN_LETTER.get(letter) ?? letter.normalize("NFD").replace(/(?<=[a-z])\p{M}+/u, "");

/** An accented name as it is typed without its accents, and the other way round. */
const transliteration: Vary = (brand) => {
  const spelt = TRANSCRIPTIONS.reduce((label, [letter, ascii]) => label.replaceAll(letter, ascii), brand.label);
  return [
    ...[brand.label, spelt].map((label) => ({ label: [...label].map(plainOf).join(""), weight: 1 })),
    ...eachLetter((_, letter, at) => [edit(brand, at, 1, plainOf(letter), 0.8)])(brand),
    ...swapping(TRANSCRIPTIONS)(brand).map((variant) => ({ ...variant, weight: variant.weight * 0.6 })),
  ];
};

const accented = eachLetter((brand, letter, at) =>
  [...(LATIN_GLYPHS[plainOf(letter)] ?? "")].map((glyph, place) => edit(brand, at, 1, glyph, 0.85 * byPlace(place, 6))),
);

/** One letter at a time, and the whole label where every letter has a twin. */
function inScript(brand: Brand, script: Map<string, string>): Variant[] {
  const mixed = eachLetter((_, letter, at) => [edit(brand, at, 1, script.get(letter) ?? letter)])(brand);
  const whole = brand.letters.map((letter) => (/[\d-]/.test(letter) ? letter : script.get(letter)));
  return whole.every(Boolean) ? [{ label: whole.join(""), weight: 1 }, ...mixed] : mixed;
}

const SCRIPTS = [TO_CYRILLIC, TO_GREEK].flatMap((script) => [script, new Map([...script].map(([a, b]) => [b, a]))]);

const idnHomoglyph: Vary = (brand) => [...accented(brand), ...SCRIPTS.flatMap((script) => inScript(brand, script))];

/** `weight` is our judgement of how often a technique is used, not a measured rate. */
export const GENERATORS: Record<Technique, { weight: number; vary: Vary }> = {
  homoglyph: { weight: 0.95, vary: swapping(ASCII_GLYPHS) },
  omission: { weight: 0.92, vary: omission },
  otherTld: { weight: 0.9, vary: otherTld },
  transposition: { weight: 0.85, vary: transposition },
  repetition: { weight: 0.82, vary: repetition },
  plural: { weight: 0.85, vary: plural },
  addedWord: { weight: 0.8, vary: addedWord },
  transliteration: { weight: 0.95, vary: transliteration },
  hyphenation: { weight: 0.75, vary: hyphenation },
  missingDot: { weight: 0.75, vary: missingDot },
  neighbouringKey: { weight: 0.65, vary: neighbouringKey },
  vowelSwap: { weight: 0.65, vary: vowelSwap },
  idnHomoglyph: { weight: 0.65, vary: idnHomoglyph },
  soundAlike: { weight: 0.6, vary: swapping(SOUNDS) },
  insertion: { weight: 0.5, vary: insertion },
  addition: { weight: 0.45, vary: addition },
  bitFlip: { weight: 0.3, vary: bitFlip },
  subdomain: { weight: 0.3, vary: subdomain },
};
