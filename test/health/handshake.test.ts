import * as fc from "fast-check";
import { describe, expect, inject, it } from "vitest";
import { encodeCertificate, serverFlight } from "../../scripts/simulator/tls.ts";
import { clientHello, readHandshake } from "../../src/health/tls/handshake.ts";
import { readCertificate, readServed } from "../../src/health/tls/served.ts";
import { createOutbound } from "../../src/net/outbound.ts";

const servers = inject("tls");
const addressOf = (server) => ({ hostname: "127.0.0.1", port: servers[server].port });
const read = (server, name = "example.com") => readServed(name, addressOf(server), createOutbound());

describe("against real TLS servers", () => {
  it.each([
    ["rsa", { type: "RSA", bits: 2048 }],
    ["ecdsa", { type: "ECDSA", bits: 256 }],
    ["fragmented", { type: "RSA", bits: 2048 }],
    ["chain", { type: "ECDSA", bits: 256 }],
  ])("reads the %s server's own certificate", async (server, key) => {
    expect(await read(server)).toEqual({
      source: "served",
      issuer: "Loopback Trust, Ltd",
      subject: "example.com",
      names: ["example.com", "*.example.com"],
      validFrom: Date.parse("2026-12-01T00:00:00Z"),
      expiresAt: Date.parse("2027-03-01T00:00:00Z"),
      fingerprint: servers[server].fingerprint,
      key,
      selfSigned: false,
    });
  });

  it("reads an expired certificate", async () => {
    expect((await read("expired")).expiresAt).toBe(Date.parse("2027-01-01T00:00:00Z"));
  });

  it("knows a self-signed certificate", async () => {
    expect(await read("selfSigned")).toMatchObject({ selfSigned: true, key: { type: "ECDSA", bits: 384 } });
  });

  it("keeps the host's own name among 901, from a certificate larger than a record", async () => {
    const { names, fingerprint } = await read("large");
    expect([names[0], names.length, fingerprint]).toEqual(["example.com", 20, servers.large.fingerprint]);
  });

  it("asks for the certificate by name", async () => {
    expect((await read("byName")).subject).toBe("example.com");
    expect((await read("byName", "example.org")).subject).toBe("default.example.net");
  });

  it.each(["tls13", "plain"])("is refused by the %s server", async (server) => {
    const reply = await createOutbound().exchange(addressOf(server), clientHello("example.com"));
    expect(readHandshake(reply.bytes)).toEqual({ state: "refused" });
    expect(await read(server)).toBeNull();
  });
});

describe("the handshake reader", () => {
  const RUNS = { seed: 443, numRuns: 1000 };
  const facts = { issuer: "Example Trust", names: ["example.com"], validFrom: 0, expiresAt: 86_400_000 };
  const flight = Uint8Array.from(serverFlight(facts));
  const certificate = Uint8Array.from(encodeCertificate(facts));
  const damaged = (bytes) =>
    fc.array(fc.tuple(fc.nat(bytes.length - 1), fc.nat(255)), { minLength: 1, maxLength: 4 }).map((edits) => {
      const copy = bytes.slice();
      for (const [at, byte] of edits) copy[at] = byte;
      return copy;
    });

  it("waits for more at every point before the end", () => {
    const states = Array.from(flight, (_, length) => readHandshake(flight.subarray(0, length)).state);
    expect(new Set(states)).toEqual(new Set(["incomplete"]));
  });

  it("reads on past a warning", () => {
    expect(readHandshake(Uint8Array.of(21, 3, 3, 0, 2, 1, 112, ...flight))).toEqual({ state: "complete", certificate });
  });

  it("finds the same certificate however the records are cut", () => {
    const messages = flight.subarray(5);
    const property = fc.property(fc.uniqueArray(fc.integer({ min: 1, max: messages.length - 1 })), (cuts) => {
      const edges = [0, ...cuts.sort((a, b) => a - b)];
      const pieces = edges.map((edge, index) => messages.subarray(edge, edges[index + 1]));
      const records = pieces.flatMap((piece) => [22, 3, 3, piece.length >> 8, piece.length & 255, ...piece]);
      expect(readHandshake(Uint8Array.from(records))).toEqual({ state: "complete", certificate });
    });
    fc.assert(property, RUNS);
  });

  it("never throws on damaged or random bytes, nor finds more than it was sent", () => {
    const property = fc.property(fc.oneof(damaged(flight), fc.uint8Array({ maxLength: 200 })), (bytes) => {
      expect(readHandshake(bytes).certificate?.length ?? 0).toBeLessThanOrEqual(bytes.length);
    });
    fc.assert(property, RUNS);
  });

  it("gives real dates or nothing for a damaged certificate", () => {
    const property = fc.property(damaged(certificate), (bytes) => {
      const found = readCertificate(bytes, "example.com");
      return found === null || Number.isFinite(found.expiresAt + found.validFrom);
    });
    fc.assert(property, RUNS);
  });
});
