import { readCellList, readCellText } from "../cells.ts";
import { type Column, keyOf } from "./columns.ts";

/** Gives a setting's API value, `undefined` for its default, or the text unchanged for the API to refuse. */
type Reader = (text: string) => unknown;

export interface SettingColumn {
  index: number;
  key: string;
  read: Reader;
}

const oneOf =
  (words: Record<string, unknown>, otherwise: Reader = (text) => text): Reader =>
  (text) =>
    Object.hasOwn(words, text.toLowerCase()) ? words[text.toLowerCase()] : otherwise(text);

const readPurpose = oneOf({ watch: "watch", watched: "watch", own: "own", owned: "own" });

// A spreadsheet saves a truth value in its own language.
const readFlag = oneOf({
  ...Object.fromEntries("true yes y on 1 wahr vrai verdadero vero waar".split(" ").map((word) => [word, true])),
  ...Object.fromEntries("false no n off 0 falsch faux falso onwaar".split(" ").map((word) => [word, false])),
});

const MINUTES_IN: Record<string, number> = { m: 1, h: 60, d: 1440 };

const readMinutes = oneOf({ auto: undefined, null: undefined, hourly: 60, daily: 1440 }, (text) => {
  // A spreadsheet may write 1440 as "1,440" or "1.440". No cadence has a fraction, but "1.000" could be 1.
  const plain = text.normalize("NFKC").replace(/^1[.,' ](?!000)(?=\d{3}$)/, "1");
  const [, count, unit = "m"] = /^(\d+)(?:[.,]00?)? ?(m|mins?|minutes?|h|hrs?|hours?|d|days?)?$/i.exec(plain) ?? [];
  return count ? Number(count) * (MINUTES_IN[unit.charAt(0).toLowerCase()] ?? 1) : text;
});

const readInterval: Reader = (text) => {
  const [from, until, extra] = text.split("/", 3);
  return until && extra === undefined ? { from, until } : text;
};

/** Taken from any file, under these headings. */
const COMMON: Record<string, { headings: string[]; read: Reader }> = {
  label: { headings: ["label"], read: readCellText },
  tags: { headings: ["tags", "tag"], read: readCellList },
  purpose: { headings: ["purpose"], read: readPurpose },
  cadenceMinutes: { headings: ["cadenceminutes", "cadence", "cadencemin", "cadenceinminutes"], read: readMinutes },
};

/** Taken only beside an `fqdn` column: in anyone else's file, "Server" or "Maintenance" means something else. */
const OURS: Record<string, Reader> = {
  paused: readFlag,
  healthCadenceMinutes: readMinutes,
  channels: readCellList,
  notifyOn: readCellList,
  server: readCellText,
  manualExpiresAt: readCellText,
  alertOnAddressChange: readFlag,
  mutedFindings: readCellList,
  maintenance: readInterval,
};

export const SETTING_KEYS: string[] = Object.keys({ ...COMMON, ...OURS });

/** The columns that hold settings. Of two with the same meaning, the first counts. */
export function settingColumns(columns: Column[], nameColumn: number): SettingColumn[] {
  const keys = columns.map(({ heading }, index) => (index === nameColumn ? "" : keyOf(heading)));
  const isOurs = keyOf(columns[nameColumn]?.heading ?? "") === "fqdn";
  const ours = isOurs ? Object.entries(OURS).map(([key, read]) => ({ key, read, headings: [keyOf(key)] })) : [];
  return [...Object.entries(COMMON).map(([key, setting]) => ({ key, ...setting })), ...ours]
    .map(({ key, read, headings }) => ({ key, read, index: keys.findIndex((heading) => headings.includes(heading)) }))
    .filter(({ key, index }) => index >= 0 && (isOurs || key !== "purpose" || !isProse(columns[index]?.values ?? [])));
}

/** A spreadsheet's own "Purpose" column says "main site" or "campaign". */
function isProse(values: string[]): boolean {
  return values.some(Boolean) && !values.some((value) => ["watch", "own"].includes(String(readPurpose(value))));
}
