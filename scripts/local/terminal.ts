import type { Mail } from "./deployment.ts";

/** Text from users and registries must not move the cursor, retitle the window or reorder a line. */
export function printable(text: string): string {
  return text.replace(/(?![\n\t])[\p{Cc}\p{Bidi_Control}]/gu, "");
}

/** Every line is behind a bar, so that none can pass for the command's own. */
function framed(title: string, text: string): string {
  const lines = printable(`${title}\n${text.trimEnd()}`).split("\n");
  return `\n${lines.map((line, index) => `${index === 0 ? "┌" : "│"} ${line}`.trimEnd()).join("\n")}\n└\n`;
}

export function describeMail({ to, subject, text }: Mail): string {
  return framed(`Mail to ${to} (shown here, not sent)`, `Subject: ${subject}\n\n${text}`);
}
