// A server's side of a TLS 1.2 handshake, as far as its certificate. Certificates are well formed and not signed:
// Dropwatch checks no signature, and signing one for each of 25,000 names would be most of a benchmark's time.
import { Buffer } from "node:buffer";

export interface SiteCertificate {
  issuer: string;
  names: string[];
  validFrom: number;
  expiresAt: number;
}

const hex = (text: string) => Buffer.from(text, "hex");
const uint = (size: number, value: number) => hex(value.toString(16).padStart(size * 2, "0"));

function vector(size: number, ...parts: Uint8Array[]): Buffer {
  const body = Buffer.concat(parts);
  return Buffer.concat([uint(size, body.length), body]);
}

const TAG = {
  bits: 0x03,
  text: 0x0c,
  octets: 0x04,
  time: 0x18,
  sequence: 0x30,
  set: 0x31,
  dnsName: 0x82,
  extensions: 0xa3,
};

function der(tag: number, ...parts: Uint8Array[]): Buffer {
  const { length } = Buffer.concat(parts);
  const size = length < 256 ? 1 : 2;
  return Buffer.concat([Buffer.from(length < 128 ? [tag] : [tag, 0x80 + size]), vector(size, ...parts)]);
}

const sequence = (...parts: Uint8Array[]) => der(TAG.sequence, ...parts);
const time = (at: number) => der(TAG.time, Buffer.from(new Date(at).toISOString().replace(/[-:T]|\.\d+/g, "")));

const VERSION_3_SERIAL_1 = hex("a003020102020101");
const ECDSA_WITH_SHA256 = hex("300a06082a8648ce3d040302");
const [COMMON_NAME, ALT_NAMES] = [hex("0603550403"), hex("0603551d11")];
/** A P-256 public key: the curve's own generator. */
const KEY = hex(
  "3059301306072a8648ce3d020106082a8648ce3d03010703420004" +
    "6b17d1f2e12c4247f8bce6e563a440f277037d812deb33a0f4a13945d898c296" +
    "4fe342e2fe1a7f9b8ee7eb4a7c0f9e162bce33576b315ececbb6406837bf51f5",
);

export function encodeCertificate({ issuer, names, validFrom, expiresAt }: SiteCertificate): Buffer {
  const named = (text = "") => sequence(der(TAG.set, sequence(COMMON_NAME, der(TAG.text, Buffer.from(text)))));
  const altNames = sequence(...names.map((name) => der(TAG.dnsName, Buffer.from(name))));
  const extensions = der(TAG.extensions, sequence(sequence(ALT_NAMES, der(TAG.octets, altNames))));
  const validity = sequence(time(validFrom), time(expiresAt));
  const body = sequence(
    VERSION_3_SERIAL_1,
    ECDSA_WITH_SHA256,
    named(issuer),
    validity,
    named(names[0]),
    KEY,
    extensions,
  );
  return sequence(body, ECDSA_WITH_SHA256, der(TAG.bits, hex("003006020101020101")));
}

/** A ServerHello and the certificate, in one record. */
export function serverFlight(certificate: SiteCertificate): Buffer {
  const hello = [hex("02"), vector(3, hex("0303"), Buffer.alloc(32), hex("00c02b00"))];
  const chain = [hex("0b"), vector(3, vector(3, vector(3, encodeCertificate(certificate))))];
  return Buffer.concat([hex("160303"), vector(2, ...hello, ...chain)]);
}

/** The fatal alert with which a TLS 1.3-only server answers. */
export const WRONG_VERSION: Buffer = hex("15030300020246");

/** The name that a ClientHello asks for. */
export function serverNameOf(sent: Uint8Array): string | undefined {
  const hello = Buffer.from(sent);
  // Past the headers, the version and the random bytes come the session, the suites and the compression methods.
  let at = 43;
  for (const size of [1, 2, 1]) at += size + hello.readUIntBE(at, size);
  for (at += 2; at < hello.length; at += 4 + hello.readUInt16BE(at + 2)) {
    if (hello.readUInt16BE(at) === 0) return hello.toString("ascii", at + 9, at + 9 + hello.readUInt16BE(at + 7));
  }
  return undefined;
}
