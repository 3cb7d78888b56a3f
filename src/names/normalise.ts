import { domainToUnicode } from "node:url";
import { parse } from "tldts";

export const MAX_INPUT_LENGTH = 2048;

export interface Name {
  /** Lower-case ASCII. */
  fqdn: string;
  /** What the registry is asked about. */
  registrable: string;
  /** Set for a name under a shared suffix such as github.io, whose registration is the provider's. */
  provider: string | null;
}

export type NameResult = ({ ok: true } & Name) | { ok: false; reason: string };

const SCHEME = /^(?:[a-z][a-z\d+-]*:)?\/\//i;

const refuse = (reason: string): NameResult => ({ ok: false, reason });

/** Reads a name as people paste it: a URL, defanged, in Unicode, padded, or with invisible characters. */
export function normaliseName(input: string): NameResult {
  if (input.length > MAX_INPUT_LENGTH) return refuse(`A name or URL can be at most ${MAX_INPUT_LENGTH} characters.`);
  const text = refang(input);
  // A path may hold spaces. A second line or a second URL would be dropped with the path, unnoticed.
  if (/^[^/?#]*\s|[\r\n]|\s\S*\/\//.test(text.replace(SCHEME, ""))) {
    return refuse("A domain name cannot contain spaces. Give one name at a time.");
  }
  const host = hostOf(text);
  if (!host) return refuse("The name is empty.");
  if (/^\[?[\da-f]*:[\da-f]*:[\da-f:.]*\]?$/i.test(host) || /^\d+(\.\d+){3}$/.test(host)) {
    return refuse(`${host} is an IP address. Give a domain name.`);
  }
  const fqdn = /[%:]/.test(host) ? undefined : URL.parse(`https://${host}/`)?.hostname;
  if (!fqdn) return refuse("This has characters that a domain name cannot contain.");
  return checkLabels(fqdn) ?? split(fqdn);
}

export function unicodeOf(fqdn: string): string {
  return fqdn.includes("xn--") ? domainToUnicode(fqdn) || fqdn : fqdn;
}

export function tldOf(fqdn: string): string {
  return fqdn.slice(fqdn.lastIndexOf(".") + 1);
}

/** Undoes defanging, and drops invisible characters and enclosing quotes. */
export function refang(input: string): string {
  return (
    input
      // Format characters, except a joiner after a letter of a script that spells with them.
      .replace(/(?<![\p{Script=Arabic}\p{M}])[\u200c\u200d]|(?![\u200c\u200d])\p{Cf}/gu, "")
      .replace(/[。．｡]/g, ".")
      .replace(/ ?[[({] ?(?:\.|dot) ?[\])}] ?|\\\./gi, ".")
      .replace(/\[(:|:\/\/|\/)\]/g, "$1")
      .trim()
      .replace(/^["'“‘<(](.*)["'”’>)]$/s, "$1")
      .trim()
  );
}

function hostOf(text: string): string {
  const [authority = ""] = text.replace(SCHEME, "").split(/[/?#\\]/, 1);
  const host = authority.slice(authority.lastIndexOf("@") + 1);
  return host.replace(/^([^:]*|\[.*\]):\d+$/, "$1").replace(/^\*?\.|\.$/g, "");
}

function checkLabels(fqdn: string): NameResult | undefined {
  if (/^[\d.]+$/.test(fqdn)) return refuse(`${fqdn} is an IP address. Give a domain name.`);
  if (fqdn.length > 253) return refuse(`A domain name can be at most 253 characters; this one has ${fqdn.length}.`);
  for (const label of fqdn.split(".")) {
    if (!label) return refuse("The name has an empty label: two dots in a row.");
    if (label.length > 63) return refuse(`A label can be at most 63 characters; this one has ${label.length}.`);
    if (/[^a-z\d-]/.test(label)) return refuse("A label may hold only letters, digits and hyphens.");
    const unicode = unicodeOf(label);
    if (/^-|-$/.test(unicode)) return refuse("A label cannot begin or end with a hyphen.");
    // No registry can hold such a label, so it would look available for ever.
    if (unicode.startsWith("xn--"))
      return refuse(`${label} is not valid Punycode. Check it, or give the Unicode form.`);
  }
  return undefined;
}

// The public suffix list has these, but no registry sells names under them.
const NOT_REGISTRIES = new Set(["arpa", "onion"]);

function split(fqdn: string): NameResult {
  const tld = tldOf(fqdn);
  const { domain, isIcann } = parse(fqdn, { extractHostname: false });
  if (!isIcann && parse(`co.${tld}`).isIcann && !NOT_REGISTRIES.has(tld)) {
    return refuse(`Names under .${tld} are registered under a second level, such as co.${tld}.`);
  }
  if (!isIcann || NOT_REGISTRIES.has(tld)) {
    return refuse(fqdn === tld ? `${fqdn} has no TLD. Give the whole name.` : `.${tld} is not a known TLD.`);
  }
  if (!domain) return refuse(`${fqdn} is a public suffix, not a name that can be registered.`);
  const shared = parse(fqdn, { extractHostname: false, allowPrivateDomains: true });
  return { ok: true, fqdn, registrable: domain, provider: shared.isPrivate && fqdn !== domain ? domain : null };
}
