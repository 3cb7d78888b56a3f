// A Worker cannot see the certificate of a TLS connection. TLS 1.2 sends it in the clear, so Dropwatch
// speaks the first step of that protocol on a plain socket, reads the certificate, and hangs up.
import { Buffer } from "node:buffer";

const TLS_1_0 = [3, 1];
const TLS_1_2 = [3, 3];
const [ALERT_RECORD, HANDSHAKE_RECORD] = [21, 22];
const FATAL = 2;
const [CLIENT_HELLO, SERVER_HELLO, CERTIFICATE] = [1, 2, 11];

/** ECDHE with ECDSA, ECDHE with RSA, then DHE and plain RSA for old servers. Nothing is ever encrypted with them. */
const CIPHER_SUITES = [
  0xc02b, 0xc02c, 0xcca9, 0xc009, 0xc00a, 0xc023, 0xc024, 0xc02f, 0xc030, 0xcca8, 0xc013, 0xc014, 0xc027, 0xc028,
  0x009e, 0x009f, 0x009c, 0x009d, 0x002f, 0x0035,
];
/** X25519, P-256, P-384, P-521. */
const GROUPS = [29, 23, 24, 25];
/** ECDSA, EdDSA, RSA-PSS and PKCS #1, with SHA-1 last. */
const SIGNATURES = [
  0x0403, 0x0503, 0x0603, 0x0807, 0x0808, 0x0804, 0x0805, 0x0806, 0x0809, 0x080a, 0x080b, 0x0401, 0x0501, 0x0601,
  0x0203, 0x0201,
];
const EXTENSION = {
  serverName: 0,
  groups: 10,
  pointFormats: 11,
  signatures: 13,
  masterSecret: 23,
  renegotiation: 0xff01,
};

const uint = (size: number, value: number) =>
  Array.from({ length: size }, (_, i) => (value >> (8 * (size - 1 - i))) & 255);
/** Bytes preceded by their count. */
const vector = (size: number, bytes: number[]) => [...uint(size, bytes.length), ...bytes];
const codes = (values: number[]) =>
  vector(
    2,
    values.flatMap((value) => uint(2, value)),
  );
const extension = (type: number, body: number[]) => [...uint(2, type), ...vector(2, body)];

export function clientHello(serverName: string): Uint8Array {
  const extensions = [
    extension(EXTENSION.serverName, vector(2, [0, ...vector(2, [...Buffer.from(serverName)])])),
    extension(EXTENSION.groups, codes(GROUPS)),
    extension(EXTENSION.pointFormats, vector(1, [0])),
    extension(EXTENSION.signatures, codes(SIGNATURES)),
    extension(EXTENSION.masterSecret, []),
    extension(EXTENSION.renegotiation, vector(1, [])),
  ];
  const random = crypto.getRandomValues(new Uint8Array(32));
  const [noSession, noCompression] = [vector(1, []), vector(1, [0])];
  const hello = [...TLS_1_2, ...random, ...noSession, ...codes(CIPHER_SUITES), ...noCompression];
  const message = [CLIENT_HELLO, ...vector(3, [...hello, ...vector(2, extensions.flat())])];
  return Uint8Array.from([HANDSHAKE_RECORD, ...TLS_1_0, ...vector(2, message)]);
}

/** `refused`: the peer sent an alert, as a TLS 1.3-only server does, or does not speak TLS. */
export type Handshake = { state: "incomplete" | "refused" } | { state: "complete"; certificate: Uint8Array };

/** Finds the server's own certificate in what it has sent so far. A message may span any number of records. */
export function readHandshake(received: Uint8Array): Handshake {
  const { messages, ended } = unwrapRecords(Buffer.from(received.buffer, received.byteOffset, received.length));
  for (let at = 0; at + 4 <= messages.length; ) {
    const [type, end] = [messages[at], at + 4 + messages.readUIntBE(at + 1, 3)];
    if (type !== (at === 0 ? SERVER_HELLO : CERTIFICATE)) return { state: "refused" };
    if (end > messages.length) break;
    if (type === CERTIFICATE) return firstOfChain(messages.subarray(at + 4, end));
    at = end;
  }
  return { state: ended ? "refused" : "incomplete" };
}

function unwrapRecords(bytes: Buffer): { messages: Buffer; ended: boolean } {
  const fragments: Buffer[] = [];
  let ended = false;
  for (let at = 0; at + 5 <= bytes.length && !ended; ) {
    const end = at + 5 + bytes.readUInt16BE(at + 3);
    const body = bytes.subarray(at + 5, end);
    if (bytes[at] === HANDSHAKE_RECORD) fragments.push(body);
    // Some servers warn that they do not know the name, and then carry on.
    else ended = bytes[at] !== ALERT_RECORD || body[0] === FATAL;
    at = end;
  }
  return { messages: Buffer.concat(fragments), ended };
}

function firstOfChain(chain: Buffer): Handshake {
  const length = chain.length > 6 ? chain.readUIntBE(3, 3) : 0;
  if (length === 0 || 6 + length > chain.length) return { state: "refused" };
  return { state: "complete", certificate: Uint8Array.from(chain.subarray(6, 6 + length)) };
}
