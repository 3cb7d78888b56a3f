/** From the weakest to the strongest. */
export const DMARC_POLICIES = ["none", "quarantine", "reject"] as const;
export type DmarcPolicy = (typeof DMARC_POLICIES)[number];

/** The DMARC records among a `_dmarc` name's TXT records, evenly spaced. */
export function dmarcRecordsOf(texts: string[]): string[] {
  const tidy = (text: string) => text.split(";").flatMap((tag) => tag.trim() || []);
  return texts.filter((text) => /^[vV] *= *DMARC1 *(;|$)/.test(text)).map((text) => tidy(text).join("; "));
}

/** The policy that receivers apply (RFC 9989). `inherited`: the record is that of the name's registrable domain. */
export function dmarcPolicyOf(record: string, inherited: boolean): DmarcPolicy {
  const pairs = record.split(";").map((tag) => tag.split("=").map((side) => side.trim().toLowerCase()));
  const tag = (name: string) => pairs.find(([key]) => key === name)?.[1];
  const stated = (inherited ? tag("sp") : undefined) ?? tag("p");
  const strength = (DMARC_POLICIES as readonly string[]).indexOf(stated ?? "none");
  // `t=y`, like the `pct=0` that it replaces, asks receivers to go one step easier.
  const testing = tag("t") === "y" || tag("pct") === "0";
  return DMARC_POLICIES[testing ? strength - 1 : strength] ?? "none";
}
