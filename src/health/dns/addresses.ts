/** An IPv4 address in dotted form, or `null`. Leading zeros are refused: some stacks read them as octal. */
export function ipv4Of(text: string): string | null {
  const parts = text.split(".");
  return parts.length === 4 && parts.every((part) => /^(0|[1-9]\d{0,2})$/.test(part) && +part < 256) ? text : null;
}

/** An IPv6 address in its one shortest, lower-case form, or `null`. */
export function ipv6Of(text: string): string | null {
  return /^[\da-f:.]+$/i.test(text) ? (URL.parse(`http://[${text}]/`)?.hostname.slice(1, -1) ?? null) : null;
}

/** All 32 hex digits of an IPv6 address in its shortest form. */
export function nibblesOf(address: string): string {
  const [head = "", tail = ""] = address
    .split("::")
    .map((half) => half.replace(/([\da-f]+):?/g, (_, group: string) => group.padStart(4, "0")));
  return head + tail.padStart(32 - head.length, "0");
}

const numberOf = (address: string) => address.split(".").reduce((sum, part) => sum * 256 + Number(part), 0);

const CLOSED_IPV4: [network: string, bits: number][] = [
  ["0.0.0.0", 8],
  ["10.0.0.0", 8],
  ["100.64.0.0", 10],
  ["127.0.0.0", 8],
  ["169.254.0.0", 16],
  ["172.16.0.0", 12],
  ["192.0.0.0", 24],
  ["192.168.0.0", 16],
  ["198.18.0.0", 15],
  ["224.0.0.0", 3],
];

/** Whether Dropwatch may connect to an address. Whatever cannot be read is not public. */
export function isPublicAddress(address: string): boolean {
  if (ipv4Of(address)) {
    const differs = (network: string, bits: number) => (numberOf(address) ^ numberOf(network)) >>> (32 - bits) !== 0;
    return CLOSED_IPV4.every(([network, bits]) => differs(network, bits));
  }
  const ipv6 = ipv6Of(address);
  // Global unicast only, less 6to4 and Teredo, which can wrap a private IPv4 address.
  return ipv6 !== null && /^(?!2002|20010000)[23]/.test(nibblesOf(ipv6));
}
