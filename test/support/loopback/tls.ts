// Real TLS servers on loopback. Tests find their ports and certificates with `inject("tls")`.
import "reflect-metadata";
import { KeyObject, X509Certificate } from "node:crypto";
import { once } from "node:events";
import { connect, createServer as createTcpServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { createSecureContext, createServer } from "node:tls";
import { SubjectAlternativeNameExtension, X509CertificateGenerator } from "@peculiar/x509";

const RSA = { name: "RSASSA-PKCS1-v1_5", modulusLength: 2048, publicExponent: Uint8Array.of(1, 0, 1), hash: "SHA-256" };
const ECDSA = { name: "ECDSA", namedCurve: "P-256", hash: "SHA-256" };
const ISSUER = [{ C: ["GB"] }, { O: ["Loopback Trust, Ltd"] }, { CN: ["L1"] }];

const generate = (algorithm) => crypto.subtle.generateKey(algorithm, true, ["sign", "verify"]);

async function mint(authority, algorithm, names, notAfter = "2027-03-01T00:00:00Z") {
  const keys = await generate(algorithm);
  const subject = `CN=${names[0]}`;
  const certificate = await X509CertificateGenerator.create({
    subject,
    issuer: authority ? ISSUER : subject,
    notBefore: new Date("2026-12-01T00:00:00Z"),
    notAfter: new Date(notAfter),
    publicKey: keys.publicKey,
    signingKey: (authority ?? keys).privateKey,
    signingAlgorithm: authority ? ECDSA : algorithm,
    extensions: [new SubjectAlternativeNameExtension(names.map((value) => ({ type: "dns", value })))],
  });
  return {
    cert: certificate.toString("pem"),
    key: KeyObject.from(keys.privateKey).export({ type: "pkcs8", format: "pem" }),
  };
}

/** Passes a server's handshake on in records of 61 bytes, each cut across two writes. */
function fragmenter(port) {
  return createTcpServer({ noDelay: true }, async (client) => {
    const server = connect(port, "127.0.0.1");
    client.on("error", () => {}).on("close", () => server.destroy());
    client.pipe(server);
    let held = Buffer.alloc(0);
    try {
      for await (const chunk of server) {
        held = Buffer.concat([held, chunk]);
        while (held.length >= 5 && held.length >= 5 + held.readUInt16BE(3)) {
          const body = held.subarray(5, 5 + held.readUInt16BE(3));
          for (let at = 0; at < body.length; at += 61) {
            const piece = body.subarray(at, at + 61);
            client.write(held.subarray(0, 3));
            await sleep(1);
            client.write(Buffer.concat([Buffer.of(0, piece.length), piece]));
          }
          held = held.subarray(5 + body.length);
        }
      }
    } catch {
      // The client hangs up as soon as it has the certificate.
      client.destroy();
    }
  });
}

export default async function setup({ provide }) {
  const authority = await generate(ECDSA);
  const names = ["example.com", "*.example.com"];
  const rsa = await mint(authority, RSA, names);
  const ecdsa = await mint(authority, ECDSA, names);
  const crowd = Array.from({ length: 900 }, (_, index) => `customer-${index}.example.net`);
  const byName = (name, done) => done(null, name === "example.com" ? createSecureContext(ecdsa) : undefined);
  const options = {
    rsa,
    ecdsa,
    expired: await mint(authority, ECDSA, names, "2027-01-01T00:00:00Z"),
    selfSigned: await mint(null, { ...ECDSA, namedCurve: "P-384" }, names),
    weak: { ...(await mint(authority, { ...RSA, modulusLength: 1024 }, names)), ciphers: "DEFAULT@SECLEVEL=0" },
    large: await mint(authority, ECDSA, [...crowd, "example.com"]),
    chain: { ...ecdsa, cert: `${ecdsa.cert}\n${rsa.cert}` },
    byName: { ...(await mint(authority, ECDSA, ["default.example.net"])), SNICallback: byName },
    tls13: { ...ecdsa, minVersion: "TLSv1.3" },
  };

  const servers = [];
  const listen = async (server) => {
    servers.push(server.listen(0, "127.0.0.1"));
    await once(server, "listening");
    return server.address().port;
  };
  const provided = {};
  for (const [name, given] of Object.entries(options)) {
    const fingerprint = new X509Certificate(given.cert).fingerprint256.replaceAll(":", "").toLowerCase();
    provided[name] = { port: await listen(createServer(given)), fingerprint };
  }
  provided.fragmented = { ...provided.rsa, port: await listen(fragmenter(provided.rsa.port)) };
  const plain = createTcpServer((socket) => socket.on("error", () => {}).end("HTTP/1.1 400 Bad Request\r\n\r\n"));
  provided.plain = { port: await listen(plain) };
  provide("tls", provided);
  return () => {
    for (const server of servers) server.close().unref();
  };
}
