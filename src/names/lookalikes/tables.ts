/** The letter rows of QWERTY, QWERTZ and AZERTY keyboards, each with its weight against QWERTY. */
const KEYBOARDS: [rows: string[], weight: number][] = [
  [["1234567890-", "qwertyuiop", "asdfghjkl", "zxcvbnm"], 1],
  [["1234567890", "qwertzuiop", "asdfghjkl", "yxcvbnm"], 0.6],
  [["1234567890", "azertyuiop", "qsdfghjklm", "wxcvbn"], 0.6],
];

/** Each row sits a little to the right of the one above. A slip along the row is the commonest. */
const TOUCHING: [rows: number, columns: number, weight: number][] = [
  [0, -1, 1],
  [0, 1, 1],
  [-1, 0, 0.8],
  [-1, 1, 0.8],
  [1, -1, 0.8],
  [1, 0, 0.8],
];

export function neighboursOf(key: string): [key: string, weight: number][] {
  return KEYBOARDS.flatMap(([rows, layoutWeight]) => {
    const row = rows.findIndex((keys) => keys.includes(key));
    const column = rows[row]?.indexOf(key);
    if (column === undefined) return [];
    return TOUCHING.flatMap(([down, right, weight]): [string, number][] => {
      const neighbour = rows[row + down]?.[column + right];
      return neighbour ? [[neighbour, layoutWeight * weight * (/\d/.test(neighbour) ? 0.7 : 1)]] : [];
    });
  });
}

export type Swap = [one: string, other: string, weight: number];

/** Each pair is tried both ways. */
export const ASCII_GLYPHS: Swap[] = [
  ["m", "rn", 1],
  ["l", "i", 1],
  ["l", "1", 1],
  ["o", "0", 1],
  ["i", "1", 0.9],
  ["w", "vv", 0.9],
  ["m", "nn", 0.85],
  ["d", "cl", 0.8],
  ["g", "q", 0.8],
  ["m", "n", 0.75],
  ["u", "v", 0.75],
  ["i", "j", 0.6],
  ["s", "5", 0.6],
  ["e", "3", 0.6],
  ["e", "c", 0.55],
  ["g", "9", 0.55],
  ["a", "4", 0.5],
  ["b", "d", 0.5],
  ["b", "6", 0.45],
  ["t", "f", 0.45],
  ["h", "b", 0.4],
  ["z", "2", 0.4],
];

/** Spellings that sound alike, tried both ways. */
export const SOUNDS: Swap[] = [
  ["ph", "f", 1],
  ["c", "k", 0.9],
  ["s", "z", 0.9],
  ["y", "i", 0.9],
  ["ck", "k", 0.8],
  ["c", "s", 0.7],
  ["ee", "ea", 0.7],
  ["oo", "u", 0.6],
  ["x", "ks", 0.6],
  ["ou", "o", 0.5],
];

/** How letters are written where only ASCII will do, tried both ways. */
export const TRANSCRIPTIONS: Swap[] = [
  ["ä", "ae", 1],
  ["ö", "oe", 1],
  ["ü", "ue", 1],
  ["ß", "ss", 1],
  ["å", "aa", 1],
  ["æ", "ae", 1],
  ["ø", "oe", 1],
  ["œ", "oe", 1],
];

/** Latin letters that pass for plain ones, the hardest to spot first. */
export const LATIN_GLYPHS: Record<string, string> = {
  a: "ạàáäâãåāąɑ",
  b: "ḅḃɓ",
  c: "çćċč",
  d: "ḍďđ",
  e: "ẹėéèêëēę",
  f: "ḟƒ",
  g: "ġɡğģ",
  h: "ḥĥħ",
  i: "ıíìịïîī",
  j: "ĵ",
  k: "ḳķ",
  l: "ḷļłĺ",
  m: "ṃṁḿ",
  n: "ṇņńñň",
  o: "ọȯóòöôõø",
  p: "ṗṕ",
  r: "ṛŗŕř",
  s: "ṣśşšș",
  t: "ṭţțť",
  u: "ụúùüûū",
  v: "ṿ",
  w: "ẉẃẁŵ",
  x: "ẋ",
  y: "ỵýÿŷ",
  z: "ẓżźž",
};

const pair = (from: string, to: string): Map<string, string> =>
  new Map([...from].map((letter, at) => [letter, to.charAt(at)]));

export const TO_CYRILLIC: Map<string, string> = pair("abcdehijklmopqstwxy", "аьсԁеһіјкӏморԛѕтԝху");
export const TO_GREEK: Map<string, string> = pair("aiknoptuvwxy", "αικηορτυνωχγ");

/** These lists begin with what we judge likeliest. */
export const WORDS: string[] = `login secure support account verify online my app pay mail portal help service auth
  signin sso billing security update shop official group inc hr careers`.split(/\s+/);

export const TLDS: string[] = `com net org co io info online xyz top app shop site us biz cc me live store cloud dev
  ai co.uk de eu ca in cn ru com.au com.br fr nl club vip icu pro tech support email link click`.split(/\s+/);

/** Suffixes that are one slip away from another. */
export const TLD_SLIPS: Record<string, string[]> = {
  com: ["co", "cm", "om", "cam", "com.co"],
  co: ["com", "cc"],
  net: ["ne", "net.co"],
  "co.uk": ["uk", "org.uk"],
  uk: ["co.uk"],
};
