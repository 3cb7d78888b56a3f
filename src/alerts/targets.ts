import { BUILT_IN_HOSTS } from "./hosts.ts";

const MAX_URL_LENGTH = 2048;

export type UrlResult = { ok: true; url: URL } | { ok: false; message: string };

const refuse = (message: string): UrlResult => ({ ok: false, message });

/**
 * Whether Dropwatch may call a URL, and its canonical form. A `null` allowlist stands for the built-in services.
 * A refusal names the host at most, since the rest of a webhook's URL is its secret.
 */
export function checkUrl(text: string, allowlist: readonly string[] | null): UrlResult {
  if (text.length > MAX_URL_LENGTH) return refuse(`A URL can be at most ${MAX_URL_LENGTH} characters.`);
  // The parser would drop a line break, or read a backslash as a slash, and so hide a bad paste.
  if (/[\s\\\p{Cc}]/u.test(text.trim())) return refuse("A URL cannot contain spaces, line breaks or backslashes.");
  const url = URL.parse(text.trim());
  if (url?.protocol !== "https:") return refuse("Give a whole URL that begins with https://.");
  if (url.username || url.password) return refuse("The URL cannot contain a user name or password.");

  // The parser has turned every spelling of an IPv4 address into the dotted one.
  const host = url.hostname.replace(/\.$/, "");
  if (host.startsWith("[") || /^[\d.]+$/.test(host)) return refuse("The URL needs a host name, not an IP address.");
  if (host.length > 253 || !/^([\w-]{1,63}\.)+[\w-]{1,63}$/.test(host) || /\.(localhost|local|internal)$/.test(host)) {
    return refuse("The URL needs a public host name, such as hooks.example.org.");
  }
  if (!(allowlist ?? BUILT_IN_HOSTS).some((glob) => matchesHost(glob, host))) {
    return refuse(`${host} is not on the webhook allowlist. Add it under Settings.`);
  }
  url.hostname = host;
  url.hash = "";
  return url.href.length > MAX_URL_LENGTH
    ? refuse(`A URL can be at most ${MAX_URL_LENGTH} characters once encoded.`)
    : { ok: true, url };
}

/** `*` alone, or a host name in which any label but the last may hold one `*`. */
export function isHostGlob(text: string): boolean {
  if (text === "*") return true;
  return text.length <= 253 && /^(([\w-]+|[\w-]*\*[\w-]*)\.)+[a-z][a-z\d-]*$/i.test(text);
}

/** A leading `*.` stands for one or more labels. Any other `*` stays within its label. */
export function matchesHost(glob: string, host: string): boolean {
  if (!isHostGlob(glob)) return false;
  const [patterns, labels] = [glob.toLowerCase().split("."), host.split(".")];
  const spare = labels.length - patterns.length;
  if (spare < 0 || (spare > 0 && patterns[0] !== "*")) return false;
  return patterns.every((pattern, index) => matchesLabel(pattern, labels[spare + index] ?? ""));
}

function matchesLabel(pattern: string, label: string): boolean {
  const [start = "", end] = pattern.split("*");
  if (end === undefined) return label === pattern;
  return label.startsWith(start) && label.slice(start.length).endsWith(end);
}
