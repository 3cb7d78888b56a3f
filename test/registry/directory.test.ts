import { reset } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { beforeEach, describe, expect, it } from "vitest";
import { DAY, HOUR, MINUTE } from "../../src/lifecycle/time.ts";
import { normaliseName } from "../../src/names/normalise.ts";
import { createOutbound } from "../../src/net/outbound.ts";
import { createDirectory } from "../../src/registry/directory.ts";
import { parseServer } from "../../src/registry/server.ts";
import { SECOND_LEVELS } from "../../src/registry/whois/hosts.ts";
import { internet } from "../support/internet.ts";

beforeEach(() => reset());

/** A directory in a new isolate. */
async function start(kv = env.CACHE) {
  const directory = createDirectory(kv);
  await directory.load();
  return directory;
}

const COM = [["com"], ["https://rdap.verisign.com/com/v1/"]];
const publish = (body) => internet.overrides.push({ http: () => new Response(body) });
const ianaSays = (text) => internet.overrides.unshift({ tcp: () => new TextEncoder().encode(text) });

describe("the built-in tables", () => {
  it.each([
    ["kiosk.com", "rdap.verisign.com"],
    ["kiosk.me", "rdap.identitydigital.services"],
    ["record.com.br", "rdap.registro.br"],
    ["example.co.uk", "rdap.nominet.uk"],
    ["kiosk.eu", undefined],
    ["kiosk.constructor", undefined],
  ])("send %s to the RDAP server %s", async (name, host) => {
    expect((await start()).rdapServer(name)?.host).toBe(host);
    expect(internet.contacted).toEqual([]);
  });

  it("know a registry's WHOIS host and query form", async () => {
    const server = { protocol: "whois", host: "whois.denic.de", port: 43, query: "-T dn,ace %s" };
    expect((await start()).whoisServer("de")).toEqual(server);
  });

  it.each(Object.entries(SECOND_LEVELS))("never ask the TLD's server about a name under %s", async (suffix, host) => {
    const directory = await start();
    const { registrable } = normaliseName(`www.kiosk.${suffix}`);
    expect(directory.rdapServer(registrable)).toBeNull();
    expect(directory.whoisServer(registrable)).toEqual(host && expect.objectContaining({ host }));
  });
});

describe("IANA's bootstrap", () => {
  it("is laid over the built-in copy, HTTPS first, and shared through KV", async () => {
    publish(JSON.stringify({ services: [COM, [["ME"], ["http://plain.example/", "https://new.example/rdap"]]] }));
    await (await start()).refresh(createOutbound());
    const later = await start();
    expect(later.rdapServer("kiosk.me").url).toBe("https://new.example/rdap/");
    expect(later.rdapServer("kiosk.org").host).toBe("rdap.publicinterestregistry.org");
  });

  it("is fetched once a day, however many isolates ask", async () => {
    for (let hour = 0; hour < 48; hour++, internet.now += HOUR) await (await start()).refresh(createOutbound());
    expect(internet.contacted).toEqual(["data.iana.org", "data.iana.org"]);
  });

  it.each([
    ["cut short", '{"services": [[["com"], ["https://bad.example/"]], [["ne'],
    ["a web page", "<html>"],
    ["without .com", '{"services": [[["org"], ["https://bad.example/"]]]}'],
  ])("is refused when it is %s, and tried again in an hour", async (_, body) => {
    publish(body);
    for (let step = 0; step < 4; step++, internet.now += 20 * MINUTE) await (await start()).refresh(createOutbound());
    const directory = await start();
    expect(["kiosk.com", "kiosk.org"].map((name) => directory.rdapServer(name).host)).not.toContain("bad.example");
    expect(internet.contacted).toHaveLength(2);
  });

  it("is not put off by a run with no budget", async () => {
    const directory = await start();
    await directory.refresh(createOutbound(0));
    await directory.refresh(createOutbound());
    expect(internet.contacted).toEqual(["data.iana.org"]);
  });

  it("works from memory while KV is down", async () => {
    const down = () => Promise.reject(new Error("KV is down"));
    const directory = await start({ get: down, put: down });
    publish(JSON.stringify({ services: [COM, [["eu"], ["https://new.example/"]]] }));
    await directory.refresh(createOutbound());
    await directory.refresh(createOutbound());
    expect(directory.rdapServer("kiosk.eu").host).toBe("new.example");
    expect(internet.contacted).toHaveLength(1);
  });
});

describe("discovering a WHOIS server", () => {
  it("asks IANA once for many names, and remembers", async () => {
    const directory = await start();
    expect(directory.whoisServer("shop")).toBeUndefined();
    const found = await Promise.all(["shop", "a.shop"].map((name) => directory.discover(createOutbound(), name)));
    expect([...found, (await start()).whoisServer("shop")].map(({ host }) => host)).toEqual(
      Array(3).fill("whois.nic.shop"),
    );
    expect(internet.contacted).toEqual(["whois.iana.org"]);
  });

  it("remembers that a TLD has none", async () => {
    expect(await (await start()).discover(createOutbound(), "gr")).toBeNull();
    expect((await start()).whoisServer("gr")).toBeNull();
  });

  it.each(["", "Too many queries\n", "domain: SHOP\n", "domain: SHOP\nwhois: whois.nic.sh"])(
    "learns nothing from %j, and asks again a little later",
    async (reply) => {
      const directory = await start();
      ianaSays(reply);
      expect(await directory.discover(createOutbound(), "shop")).toBeUndefined();
      internet.overrides.length = 0;
      expect(await directory.discover(createOutbound(), "shop")).toBeUndefined();
      internet.now += 5 * MINUTE;
      expect((await directory.discover(createOutbound(), "shop")).host).toBe("whois.nic.shop");
    },
  );

  it("asks again after a month, and keeps the old answer if IANA is down", async () => {
    const directory = await start();
    await directory.discover(createOutbound(), "shop");
    internet.now += 31 * DAY;
    ianaSays("");
    expect(directory.whoisServer("shop")).toBeUndefined();
    expect((await directory.discover(createOutbound(), "shop")).host).toBe("whois.nic.shop");
  });
});

describe("an admin's override", () => {
  it.each([
    [" WHOIS.Example.net. ", { protocol: "whois", host: "whois.example.net", port: 43, query: "%s" }],
    ["whois.denic.de:4343", { protocol: "whois", host: "whois.denic.de", port: 4343, query: "-T dn,ace %s" }],
    ["https://rdap.example/v1", { protocol: "rdap", host: "rdap.example", url: "https://rdap.example/v1/" }],
    ["https://rdap.example/v1/domain/", { protocol: "rdap", host: "rdap.example", url: "https://rdap.example/v1/" }],
  ])("reads %j", (text, server) => {
    expect(parseServer(text, "de")).toEqual(server);
  });

  it.each([
    ...["", "whois", "whois.example:0", "whois.example:70000", "whois.example/x", "a.example\r\nb.example"],
    ...["http://rdap.example/", "https://a:b@rdap.example/", "https://rdap.example/?key=1"],
  ])("refuses %j", (text) => {
    expect(parseServer(text, "de")).toBeNull();
  });
});
