/** Stands for whatever is hidden. Nothing that holds it is accepted as a target or a key. */
export const HIDDEN = "…";

/** The host, and enough of a long path's end to tell two channels apart. */
export function maskUrl(text: string): string {
  const url = URL.parse(text);
  return url ? `${url.origin}/${maskKey(url.pathname + url.search)}` : HIDDEN;
}

export function maskKey(key: string): string {
  return HIDDEN + (key.length >= 32 ? key.slice(-4) : "");
}

export function maskAddresses(addresses: string): string {
  return addresses.replace(/([^\s,@])[^\s,@]*@/g, `$1${HIDDEN}@`);
}
