import { X509Certificate } from "node:crypto";
import type { Outbound } from "../../net/outbound.ts";
import { attributeOf, type Certificate, namesToKeep } from "./certificate.ts";
import { clientHello, readHandshake } from "./handshake.ts";

const CAPS = { timeoutMs: 5000, maxBytes: 64 * 1024 };
const CURVE_BITS: Record<string, number> = { prime256v1: 256, secp384r1: 384, secp521r1: 521 };

/** The certificate that the server at `address` presents for `fqdn`, or `null` when it shows none over TLS 1.2. */
export async function readServed(
  fqdn: string,
  address: SocketAddress,
  outbound: Outbound,
): Promise<Certificate | null> {
  const isComplete = (bytes: Uint8Array) => readHandshake(bytes).state !== "incomplete";
  const reply = await outbound.exchange(address, clientHello(fqdn), { ...CAPS, isComplete });
  const handshake = reply.ok ? readHandshake(reply.bytes) : null;
  return handshake?.state === "complete" ? readCertificate(handshake.certificate, fqdn) : null;
}

/** Reads a certificate in DER form. Its signature and chain are not checked here: the HTTPS request does that. */
export function readCertificate(der: Uint8Array, fqdn: string): Certificate | null {
  try {
    const x509 = new X509Certificate(der);
    const [validFrom, expiresAt] = [Date.parse(x509.validFrom), Date.parse(x509.validTo)];
    if (Number.isNaN(validFrom + expiresAt)) return null;
    const names = (x509.subjectAltName ?? "").split(", ").flatMap((entry) => /^DNS:([\w*.-]+)$/.exec(entry)?.[1] ?? []);
    return {
      source: "served",
      issuer: attributeOf(x509.issuer ?? "", "O", "CN"),
      subject: attributeOf(x509.subject ?? "", "CN", "O"),
      names: namesToKeep(names, fqdn),
      validFrom,
      expiresAt,
      fingerprint: x509.fingerprint256.replaceAll(":", "").toLowerCase(),
      key: keyOf(x509),
      selfSigned: x509.issuer === x509.subject,
    };
  } catch {
    return null;
  }
}

function keyOf(x509: X509Certificate): Certificate["key"] {
  try {
    const { asymmetricKeyType: type, asymmetricKeyDetails: details } = x509.publicKey;
    if (!type) return null;
    const bits = details?.modulusLength ?? CURVE_BITS[details?.namedCurve ?? ""] ?? null;
    return { type: type === "ec" ? "ECDSA" : type.toUpperCase(), bits };
  } catch {
    // A kind of key that the runtime does not know is no reason to lose the dates.
    return null;
  }
}
