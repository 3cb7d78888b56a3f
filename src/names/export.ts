import Papa from "papaparse";
import { writeCellList, writeCellText } from "./cells.ts";

/** A domain's settings, with three facts that an import ignores. */
export interface ExportedDomain {
  fqdn: string;
  status: string;
  expiresAt: string | null;
  registrar: string | null;
  purpose: string;
  label: string | null;
  tags: readonly string[];
  paused: boolean;
  cadenceMinutes: number | null;
  healthCadenceMinutes: number | null;
  channels: readonly string[];
  notifyOn: readonly string[] | null;
  server: string | null;
  manualExpiresAt: string | null;
  alertOnAddressChange: boolean;
  mutedFindings: readonly string[];
  maintenance: { from: string; until: string } | null;
}

const text = (value: string | number | boolean | null): string => (value === null ? "" : writeCellText(String(value)));
const list = (items: readonly string[]): string => (items.length ? writeCellList(items) : "");

const COLUMNS: Record<keyof ExportedDomain, (domain: ExportedDomain) => string> = {
  fqdn: ({ fqdn }) => text(fqdn),
  status: ({ status }) => text(status),
  expiresAt: ({ expiresAt }) => text(expiresAt),
  registrar: ({ registrar }) => text(registrar),
  purpose: ({ purpose }) => text(purpose),
  label: ({ label }) => text(label),
  tags: ({ tags }) => list(tags),
  paused: ({ paused }) => text(paused),
  cadenceMinutes: ({ cadenceMinutes }) => text(cadenceMinutes),
  healthCadenceMinutes: ({ healthCadenceMinutes }) => text(healthCadenceMinutes),
  // An empty cell takes the default; "[]" is none at all.
  channels: ({ channels }) => writeCellList(channels),
  notifyOn: ({ notifyOn }) => (notifyOn ? writeCellList(notifyOn) : ""),
  server: ({ server }) => text(server),
  manualExpiresAt: ({ manualExpiresAt }) => text(manualExpiresAt),
  alertOnAddressChange: ({ alertOnAddressChange }) => text(alertOnAddressChange),
  mutedFindings: ({ mutedFindings }) => list(mutedFindings),
  maintenance: ({ maintenance }) => text(maintenance && `${maintenance.from}/${maintenance.until}`),
};

/** Begins with a byte-order mark, without which Excel does not read UTF-8. */
export function csvHeader(): string {
  return `\ufeff${Object.keys(COLUMNS).join(",")}\r\n`;
}

/** Whole lines, so that the header and any number of chunks can be joined as they are. */
export function csvRows(domains: readonly ExportedDomain[]): string {
  const rows = domains.map((domain) => Object.values(COLUMNS).map((cellOf) => cellOf(domain)));
  return rows.length ? `${Papa.unparse(rows, { newline: "\r\n" })}\r\n` : "";
}
