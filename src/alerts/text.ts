// Users' and registries' text, made safe to put in a message.

/** One line, without the control and format characters that could break a header or reorder what is shown. */
export function oneLine(text: string): string {
  return text
    .toWellFormed()
    .replace(/[\p{Cc}\s]+/gu, " ")
    .replace(/(?<![\p{Script=Arabic}\p{M}\p{So}\p{Sk}])[\u200c\u200d]|(?![\u200c\u200d])\p{Cf}/gu, "")
    .trim();
}

/**
 * One line in which no client finds a link or a mention: `evil.example` becomes `evil[.]example`.
 * Clients differ on what a host looks like, so every dot inside a word is bracketed.
 */
export function defang(text: string): string {
  return oneLine(text)
    .replace(/(?<=[^\s.[])[.．｡](?=[\p{L}\p{N}\p{M}\p{So}_%-])|。(?=[a-z\d])/giu, "[.]")
    .replace(/:(?=\/\/)|(?<=\b(?:mailto|tel)):/gi, "[:]")
    .replace(/(?<!\w)@(?=\w)/g, "[@]");
}

/** At most `length` UTF-16 units, with no character cut in two. */
export function clip(text: string, length: number): string {
  if (text.length <= length) return text;
  return `${text.slice(0, Math.max(0, length - 1)).replace(/[\ud800-\udbff]$/, "")}…`;
}

/** For text between tags, in HTML and in Slack's format alike. */
export function escapeMarkup(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

export function byteLength(text: string): number {
  return new TextEncoder().encode(text).length;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** `2027-01-11`, from ISO 8601 in UTC. */
export function day(time: string): string {
  return time.slice(0, 10);
}

/** `2027-01-11 12:00 UTC`, from ISO 8601 in UTC. */
export function moment(time: string): string {
  return `${day(time)} ${time.slice(11, 16)} UTC`;
}
