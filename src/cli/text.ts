const UNSAFE = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

/** One line of text that cannot move the cursor, retitle the window or reorder what is around it. */
export function plain(text: string): string {
  return text.replace(/[\t\r\n]+/g, " ").replace(UNSAFE, "");
}

/** JSON with those same characters escaped: a parser gets them back, and a terminal never sees them. */
export function jsonText(value: unknown): string {
  const escaped = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value, null, 2).replace(UNSAFE, (found) => (found === "\n" ? found : escaped(found)));
}

export function number(count: number): string {
  return count.toLocaleString("en");
}

export function counted(count: number, noun: string): string {
  return `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function day(time: string | null): string | null {
  return time?.slice(0, 10) ?? null;
}

export function minute(time: string | null): string | null {
  return time && `${time.slice(0, 10)} ${time.slice(11, 16)} UTC`;
}

/** The ASCII form comes first, because the Unicode form of a lookalike is made to deceive. */
export function bothForms({ fqdn, unicode }: { fqdn: string; unicode: string }): string {
  return unicode === fqdn ? fqdn : `${fqdn} (${unicode})`;
}
