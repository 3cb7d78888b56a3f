import type { Line } from "./lines.ts";

export interface Field {
  /** The label's letters alone, in lower case and without accents: "Expiry Date....:" is `expirydate`. */
  key: string;
  value: string;
  /** The key of the heading that it stands under, or "". */
  heading: string;
}

/** Each gives a label and a value. */
const FIELD_FORMS = [
  /^(?:[a-z]\.? )?\[([^\]]{1,40})\] ?(.*)$/,
  /^((?:record |domain )?(?:created|registered|expires) on) (.+)$/i,
  /^([^:]{1,60}):(?!\/\/)[. ]*(.*)$/,
  /^(\p{L}[\p{L} ]{1,40})\.{3,} ?(.*)$/u,
];

/** A few words that stand alone at the top of a paragraph. */
const BARE_HEADING = /^\p{L}+(?: \p{L}+){0,2}$/u;

/** A reply's labelled values, paragraph by paragraph. */
export function paragraphsOf(lines: Line[]): Field[][] {
  const paragraphs: Field[][] = [];
  let fields: Field[] = [];
  let heading = "";
  let above = { key: "", indent: 0 };

  for (const { text, indent, isComment } of lines) {
    if (!text || isComment) {
      // Some registries leave a blank line under a heading.
      if (fields.length === 0) continue;
      paragraphs.push(fields);
      [fields, heading, above] = [[], "", { key: "", indent: 0 }];
      continue;
    }
    const isHeading = fields.length === 0 && (!heading || indent < above.indent) && BARE_HEADING.test(text);
    const [, label, value] = FIELD_FORMS.map((form) => text.match(form)).find(Boolean) ?? [];
    // The colon in "ns.example.net 2001:db8::1" ends no label.
    const key = label && !/\w\.[a-z]{2}/i.test(label) ? keyOf(label) : undefined;

    if (key && value) {
      fields.push({ key, value, heading });
      above = { key, indent };
    } else if (key || isHeading) {
      heading = key ?? keyOf(text);
      above = { key: heading, indent };
    } else {
      // A line with no label goes on with the one above.
      const isContinued = above.key === heading || indent > above.indent;
      fields.push({ key: isContinued ? above.key : "", value: text, heading });
    }
  }
  return [...paragraphs, fields];
}

function keyOf(label: string): string {
  // A label in two languages has the English last: "Estado / Status".
  const english = label.split(" / ").at(-1) ?? label;
  // A form may number its lines: "1a. Domain Name".
  return english
    .replace(/^\d+[a-z]?\. /, "")
    .normalize("NFD")
    .toLowerCase()
    .replace(/\P{L}/gu, "")
    .normalize("NFC");
}
