import { readWatchlist } from "../../src/names/import/read.ts";

export const utf8 = (text) => new TextEncoder().encode(text);

/** Each character as the byte of that number. */
export const raw = (text) => Uint8Array.from(text, (character) => character.charCodeAt(0));

const attempt = (file, options) => readWatchlist(typeof file === "string" ? utf8(file) : file, options);

export function read(file, options?) {
  const reading = attempt(file, options);
  if (!reading.ok) throw new Error(`Refused: ${reading.message}`);
  return reading;
}

export function refusal(file, options?) {
  const reading = attempt(file, options);
  if (reading.ok) throw new Error(`Read ${reading.rows.length} rows`);
  return reading;
}

export const fieldsIn = (file, options?) => read(file, options).rows.map(({ fields }) => fields);

/** An unreadable row shows as "?" and its line. */
export const namesIn = (file, options?) =>
  read(file, options).rows.map(({ line, fields, problem }) => (problem ? `?${line}` : fields.fqdn));
