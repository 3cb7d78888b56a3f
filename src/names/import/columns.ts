import { type Name, normaliseName } from "../normalise.ts";
import { type Refusal, refuse } from "./reading.ts";

/** A column of a table, or a key of JSON objects, with its values in the first rows. */
export interface Column {
  heading: string;
  values: string[];
}

const DOMAIN_HEADINGS = new Set(
  `fqdn domain domains domainname domainnames domane domanen domaine nomdedomaine dominio nombrededominio nomedominio
   domein domeinnaam domena doman domene домен 域名 ドメイン ドメイン名 도메인`
    .split(/\s+/)
    .map(keyOf),
);

const OTHER_HEADING =
  /registrar|server|^(dns(?!name)|ns\d*$|mx\d*$)|forward|redirect|mail|webhost|provider|pass|auth|secret/;
const SERVER_NAME = /^(?:[a-z]?ns|mx|mail|smtp|whois|rdap)[\d-]*\.|\.ns\./;

/** A heading without its case, accents, spaces and punctuation. */
export function keyOf(heading: string): string {
  return heading
    .slice(0, 100)
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

export function isDomainHeading(heading: string): boolean {
  return DOMAIN_HEADINGS.has(keyOf(heading));
}

/** Whether a heading is over names that are not the ones to watch, or over secrets. */
export function isOtherHeading(heading: string): boolean {
  return OTHER_HEADING.test(keyOf(heading));
}

/** The name in a cell that holds one name or URL and nothing else. An email address does not count. */
export function nameIn(cell: string): Name | undefined {
  if (!/[.。．｡]|dot/i.test(cell) || /^[^/]*@/.test(cell)) return undefined;
  const name = normaliseName(cell);
  return name.ok ? name : undefined;
}

/** Finds the column of names: the one asked for, else by its heading, else by what it holds. */
export function chooseColumn(columns: Column[], wanted?: string): { ok: true; index: number } | Refusal {
  if (wanted) return findColumn(columns, wanted);

  const all = columns.map(({ heading, values }, index) => ({
    heading,
    index,
    names: values.map((value) => nameIn(value)?.fqdn),
  }));
  const headed = all.filter(({ heading }) => isDomainHeading(heading));
  const unheaded = all.filter(({ heading }) => !isOtherHeading(heading));
  const fullest = withMostNames(headed.length ? headed : unheaded);
  const withoutServers = fullest.filter(({ names }) => !names.every((name) => !name || SERVER_NAME.test(name)));
  const candidates = withoutServers.length ? withoutServers : fullest;

  const [first = headed[0], ...others] = candidates;
  if (!first) return refuse("No column holds domain names. Name the one to read with the column option.");
  if (others.every(({ names }) => names.every((name, row) => !name || name === first.names[row]))) {
    return { ok: true, index: first.index };
  }
  const choices = listOf(candidates.map(({ heading, index }) => describeColumn(heading, index)));
  return refuse(`More than one column holds domain names: ${choices}. Choose one with the column option.`);
}

/** By its heading, or by its number counted from 1. */
export function findColumn(columns: Pick<Column, "heading">[], wanted: string): { ok: true; index: number } | Refusal {
  const named = columns.findIndex(({ heading }) => heading !== "" && keyOf(heading) === keyOf(wanted));
  const index = named < 0 ? Number(wanted) - 1 : named;
  if (columns[index]) return { ok: true, index };
  return refuse(`The file has no column ${quote(wanted)}. Give a heading, or a number from 1 to ${columns.length}.`);
}

function withMostNames<T extends { names: (string | undefined)[] }>(columns: T[]): T[] {
  const count = ({ names }: T) => names.filter(Boolean).length;
  const most = Math.max(1, ...columns.map(count));
  return columns.filter((column) => count(column) * 2 >= most);
}

export function describeColumn(heading: string, index: number): string {
  return heading ? quote(heading) : `column ${index + 1}`;
}

export function listOf(items: string[]): string {
  const shown = items.slice(0, 20);
  return shown.join(", ") + (items.length > shown.length ? ` and ${items.length - shown.length} more` : "");
}

function quote(heading: string): string {
  return `"${heading.slice(0, 40).replace(/[\s\p{C}]+/gu, " ")}"`;
}
