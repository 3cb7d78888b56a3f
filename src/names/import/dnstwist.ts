export const SKIPPED_ORIGINAL = "Skipped the domain that dnstwist started from, which is not a lookalike";

/** dnstwist lists the brand's own domain under this fuzzer. Older releases put the star last. */
export function isDnstwistOriginal(fuzzer: unknown): boolean {
  return fuzzer === "*original" || fuzzer === "original*" || fuzzer === "Original*";
}
