export const SPF_POLICIES = ["fail", "softfail", "neutral", "pass"] as const;
export type SpfPolicy = (typeof SPF_POLICIES)[number];

/** Receivers give up on a record that needs more DNS look-ups than this (RFC 7208, section 4.6.4). */
export const SPF_LOOKUP_LIMIT = 10;

export interface Spf {
  valid: boolean;
  /** What `all` says of other senders; `null` when a redirect leaves that to another record. */
  policy: SpfPolicy | null;
  /** This record's own terms that cost a look-up. */
  lookups: number;
  /** The names of included and redirected-to records. One with a macro depends on the message, and is left out. */
  targets: string[];
}

const QUALIFIERS: Record<string, SpfPolicy> = { "-": "fail", "~": "softfail", "?": "neutral" };
const MECHANISM =
  /^[-+~?]?(all|(?:include|exists):\S+|(?:a|mx|ptr)(?:[:/]\S+)?|ip4:(?:\d{1,3}\.){3}\d{1,3}(?:\/\d\d?)?|ip6:[\da-f:.]+(?:\/\d{1,3})?)$/;
const MODIFIER = /^[a-z][\w.-]*=/;

/** The SPF records among a name's TXT records. */
export function spfRecordsOf(texts: string[]): string[] {
  return texts.filter((text) => /^v=spf1( |$)/i.test(text)).map((text) => text.trim().replace(/ +/g, " "));
}

export function readSpf(record: string): Spf {
  const terms = record.toLowerCase().split(" ").filter(Boolean).slice(1);
  const valid = terms.every((term) => MECHANISM.test(term) || MODIFIER.test(term));
  // Nothing after `all` is ever reached, and a record that has one ignores its redirect.
  const end = terms.findIndex((term) => /^[-+~?]?all$/.test(term));
  const all = terms[end];
  const reached = all ? terms.slice(0, end).filter((term) => !term.startsWith("redirect=")) : terms;
  const fallback = reached.some((term) => term.startsWith("redirect=")) ? null : "neutral";
  return {
    valid,
    policy: all ? (QUALIFIERS[all.charAt(0)] ?? "pass") : fallback,
    lookups: reached.filter((term) => /^[-+~?]?(include|exists|a|mx|ptr)([:/]|$)|^redirect=/.test(term)).length,
    targets: reached.flatMap((term) => /^(?:[-+~?]?include:|redirect=)([\w.-]+)$/.exec(term)?.[1] ?? []),
  };
}
