// A WebAuthn authenticator and the browser's part of a ceremony, in software. Its keys and signatures are real.
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { isoCBOR } from "@simplewebauthn/server/helpers";

const PRESENT = 0x01;
const VERIFIED = 0x04;
const HAS_KEY = 0x40;

const sha256 = (data) => createHash("sha256").update(data).digest();
const text = (bytes) => Buffer.from(bytes).toString("base64url");
const bytes = (base64url) => new Uint8Array(Buffer.from(base64url, "base64url"));

/** WebCrypto gives r and s side by side; WebAuthn wants them in DER. */
function toDer(signature) {
  const integers = [signature.slice(0, 32), signature.slice(32)].flatMap((half) => {
    const digits = [...half.slice(half.findIndex(Boolean))];
    if (digits[0] & 0x80) digits.unshift(0);
    return [0x02, digits.length, ...digits];
  });
  return Uint8Array.of(0x30, integers.length, ...integers);
}

/** One that does not count is like a synced passkey, whose counter stays at zero. */
export async function createAuthenticator({
  counts = false,
  id = text(crypto.getRandomValues(new Uint8Array(16))),
} = {}) {
  const keys = await crypto.subtle.generateKey({ name: "ECDSA", namedCurve: "P-256" }, true, ["sign"]);
  const { x, y } = await crypto.subtle.exportKey("jwk", keys.publicKey);
  const publicKey = isoCBOR.encode(
    new Map([
      [1, 2],
      [3, -7],
      [-1, 1],
      [-2, bytes(x)],
      [-3, bytes(y)],
    ]),
  );
  const authenticator = { id, counter: 0, create, get };

  function header(rpId, flags) {
    const counter = Buffer.alloc(4);
    counter.writeUInt32BE(counts ? ++authenticator.counter : 0);
    return Buffer.concat([sha256(rpId), Buffer.of(flags), counter]);
  }

  async function sign(data, clientData) {
    const signed = Buffer.concat([data, sha256(clientData)]);
    return toDer(new Uint8Array(await crypto.subtle.sign({ name: "ECDSA", hash: "SHA-256" }, keys.privateKey, signed)));
  }

  function credential(clientData, response) {
    const all = { clientDataJSON: text(clientData), ...response };
    return { id, rawId: id, type: "public-key", response: all, clientExtensionResults: {} };
  }

  async function create({ challenge, rp }, origin, { format = "none", certificates } = {}) {
    const clientData = JSON.stringify({ type: "webauthn.create", challenge, origin });
    const key = [Buffer.alloc(16), Buffer.of(0, bytes(id).length), bytes(id), publicKey];
    const data = new Uint8Array(Buffer.concat([header(rp.id, PRESENT | VERIFIED | HAS_KEY), ...key]));
    const statement = format === "none" ? {} : { alg: -7, sig: await sign(data, clientData) };
    if (certificates) statement.x5c = certificates;
    const attestation = { fmt: format, attStmt: new Map(Object.entries(statement)), authData: data };
    return credential(clientData, { attestationObject: text(isoCBOR.encode(new Map(Object.entries(attestation)))) });
  }

  async function get({ challenge, rpId }, origin, { verified = true } = {}) {
    const clientData = JSON.stringify({ type: "webauthn.get", challenge, origin });
    const data = header(rpId, verified ? PRESENT | VERIFIED : PRESENT);
    return credential(clientData, { authenticatorData: text(data), signature: text(await sign(data, clientData)) });
  }

  return authenticator;
}
