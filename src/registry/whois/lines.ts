/** Every pattern sees one line at most, so this cap is what keeps the reader's work linear in the reply. */
export const MAX_LINE_LENGTH = 300;

export interface Line {
  /** With no comment mark, frame or repeated space. Empty between paragraphs. */
  text: string;
  indent: number;
  isComment: boolean;
}

export function linesOf(reply: string): Line[] {
  return reply
    .replaceAll("\r\n", "\n")
    .replaceAll("\r", "\n")
    .split("\n")
    .map((whole) => {
      const line = whole.slice(0, MAX_LINE_LENGTH);
      const text = line
        .replace(/[\p{Cc}\s]+/gu, " ")
        .replace(/^(?:[%#*>=; -]|&gt;)+/, "")
        .replace(/(?<![*<= ])[*<= ]+$/, "");
      return { text, indent: line.length - line.trimStart().length, isComment: /^\s*(?:[%#;]|>>>|&gt;)/.test(line) };
    });
}
