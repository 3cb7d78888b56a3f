const ESCAPE = 0x1b;
const DOLLAR = 0x24;

/** WHOIS declares no encoding. A reply that is not UTF-8 is taken to be in its registry's legacy one. */
export function decodeReply(bytes: Uint8Array, legacyEncoding = "windows-1252"): string {
  // ISO-2022-JP is all seven-bit, so it would pass for UTF-8.
  const isJis = bytes.some((byte, index) => byte === ESCAPE && bytes[index + 1] === DOLLAR);
  try {
    return new TextDecoder(isJis ? "iso-2022-jp" : "utf-8", { fatal: true, ignoreBOM: false }).decode(bytes);
  } catch {
    return new TextDecoder(legacyEncoding).decode(bytes);
  }
}
