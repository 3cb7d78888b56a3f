import { describe, expect, inject, it } from "vitest";
import { createOutbound } from "../../src/net/outbound.ts";
import { askWhois } from "../../src/registry/whois/client.ts";
import { hurryDeadlines, internet } from "../support/internet.ts";

const loopback = { protocol: "whois", host: "127.0.0.1", port: inject("whoisPort"), query: "%s" };
const ask = (name, server = {}) => askWhois(createOutbound(), { ...loopback, ...server }, name);

describe("the WHOIS client, against a real TCP server", () => {
  it.each(["plain", "slow", "split"])("reads a %s reply whole", async (behaviour) => {
    const answer = await ask(`${behaviour}.eu`);
    expect(answer).toMatchObject({
      status: "registered",
      registration: { registrar: "Société Générale des Noms", expiresAt: Date.parse("2031-05-04") },
    });
    expect(answer.raw).toContain(`Domain Name: ${behaviour}.eu`);
  });

  it("sends the server's query form and ends it with CRLF", async () => {
    expect(JSON.parse((await ask("echo.de", { query: "-T dn,ace %s" })).raw)).toBe("-T dn,ace echo.de\r\n");
  });

  it("takes an empty reply for no answer", async () => {
    expect(await ask("empty.eu")).toMatchObject({ status: "indeterminate", reason: "unreadable", raw: "" });
  });

  it("stops reading an endless reply, and believes none of it", async () => {
    expect(await ask("endless.eu")).toMatchObject({ status: "indeterminate", reason: "tooLarge", raw: null });
  });

  it.each(["silent", "dripping"])("gives up on a %s server", async (behaviour) => {
    hurryDeadlines();
    expect(await ask(`${behaviour}.eu`)).toMatchObject({ status: "indeterminate", reason: "timeout" });
  });

  it("has no verdict when the connection is reset", async () => {
    expect((await ask("plain.eu", { port: inject("resettingPort") })).status).toBe("indeterminate");
  });

  it("opens no connection without budget", async () => {
    expect(await askWhois(createOutbound(0), loopback, "plain.eu")).toMatchObject({ reason: "budget" });
  });
});

describe("the WHOIS client", () => {
  const server = { ...loopback, host: "whois.example", port: 43 };
  const ascii = (text) => [...new TextEncoder().encode(text)];

  it.each([
    ["Latin-1", "kiosk.pt", [0x53, 0xe3, 0x6f], "São"],
    ["Latin-2", "kiosk.pl", [0xa3, 0xf3, 0x64, 0xbc], "Łódź"],
    ["KOI8-R", "kiosk.ru", [0xed, 0xc9, 0xd2], "Мир"],
    ["EUC-KR", "kiosk.kr", [0xc7, 0xd1], "한"],
    ["ISO-2022-JP", "kiosk.jp", [0x1b, 0x24, 0x42, 0x46, 0x7c, 0x4b, 0x5c, 0x1b, 0x28, 0x42], "日本"],
    ["UTF-8, whatever the registry once used", "kiosk.ru", ascii("Мир"), "Мир"],
  ])("decodes %s", async (_, name, bytes, registrar) => {
    internet.overrides.push({ tcp: () => Uint8Array.from([...ascii(`domain: ${name}\nregistrar: `), ...bytes]) });
    expect((await askWhois(createOutbound(), server, name)).registration.registrar).toBe(registrar);
  });

  it("follows no referral to a registrar", async () => {
    internet.registries.whoisFault = ({ name }) =>
      `Domain Name: ${name}\nRegistrar WHOIS Server: whois.registrar.example\nDomain Status: redemptionPeriod\n`;
    expect((await askWhois(createOutbound(), server, "kiosk.com")).status).toBe("redemptionPeriod");
    expect(internet.contacted).toEqual(["whois.example"]);
  });
});
