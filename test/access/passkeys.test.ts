import { beforeEach, describe, expect, it } from "vitest";
import { iso, MINUTE } from "../../src/lifecycle/time.ts";
import { internet } from "../support/internet.ts";
import { api, must, ORIGIN } from "../support/worker.ts";
import { createAuthenticator } from "./authenticator.ts";
import { ANA, addUser, BEN, isSignedIn, join, meterDatabase, openBrowser, signIn } from "./team.ts";

const creationOptions = async (browser) => (await browser.request("POST", "/passkeys/options")).body;
const requestOptions = async (browser = openBrowser()) => (await browser.request("POST", "/auth/passkey/options")).body;
const add = (browser, credential) => browser.request("POST", "/passkeys", { name: "Laptop", credential });
const present = async (credential, browser = openBrowser()) =>
  (await browser.request("POST", "/auth/passkey", { credential })).status;

async function register(browser, key, how) {
  return add(browser, await key.create(await creationOptions(browser), browser.origin, how));
}

async function useKey(key, browser = openBrowser()) {
  return present(await key.get(await requestOptions(browser), browser.origin), browser);
}

let ana: Awaited<ReturnType<typeof join>>;
let key: Awaited<ReturnType<typeof createAuthenticator>>;

beforeEach(async () => {
  ana = await join(ANA, "viewer");
  key = await createAuthenticator();
});

describe("adding a passkey", () => {
  it.each(["none", "packed"])("takes %s attestation, and lists the key", async (format) => {
    expect((await register(ana, key, { format })).status).toBe(201);
    expect((await ana.request("GET", "/passkeys")).body.items).toMatchObject([
      { id: key.id, name: "Laptop", mine: true },
    ]);
    expect((await creationOptions(ana)).excludeCredentials).toMatchObject([{ id: key.id }]);
  });

  it("refuses attestation certificates", async () => {
    const reply = await register(ana, key, { format: "packed", certificates: [new Uint8Array(8)] });
    expect(reply.body.message).toContain("Attestation certificates are not accepted");
  });

  it("uses a challenge once", async () => {
    const options = await creationOptions(ana);
    expect((await add(ana, await key.create(options, ORIGIN))).status).toBe(201);
    expect((await add(ana, await (await createAuthenticator()).create(options, ORIGIN))).status).toBe(400);
  });

  it("refuses a challenge made for another user, or for signing in", async () => {
    const options = await creationOptions(await join(BEN, "viewer"));
    for (const { challenge } of [options, await requestOptions()]) {
      expect((await add(ana, await key.create({ ...options, challenge }, ORIGIN))).status).toBe(400);
    }
  });

  it("cannot replace another user's key by taking its id", async () => {
    await register(ana, key);
    const impostor = await createAuthenticator({ id: key.id });
    expect((await register(await join(BEN, "viewer"), impostor)).status).toBe(409);
    expect([await useKey(impostor), await useKey(key)]).toEqual([401, 200]);
  });

  it("explains a credential that it cannot read", async () => {
    const credential = await key.create(await creationOptions(ana), ORIGIN);
    for (const field of ["clientDataJSON", "attestationObject"]) {
      const reply = await add(ana, { ...credential, response: { ...credential.response, [field]: "AAAA" } });
      expect(reply).toMatchObject({ status: 400, body: { details: [{ field: "credential" }] } });
    }
  });

  it("stops at twenty", async () => {
    for (let count = 0; count < 20; count++) await register(ana, await createAuthenticator());
    expect((await creationOptions(ana)).error).toBe("too_many");
  });

  it("is for users, not for tokens", async () => {
    const { token } = (await (await join(BEN, "admin")).request("POST", "/tokens", { name: "CI", role: "admin" })).body;
    expect((await creationOptions(openBrowser({ headers: { authorization: `Bearer ${token}` } }))).error).toBe(
      "not_a_user",
    );
    expect((await api("POST", "/passkeys/options")).body.error).toBe("not_a_user");
  });
});

describe("signing in with a passkey", () => {
  beforeEach(() => register(ana, key));

  it("needs no address", async () => {
    const browser = openBrowser();
    expect(await useKey(key, browser)).toBe(200);
    expect((await browser.request("GET", "/auth/me")).body).toMatchObject({ email: ANA, method: "passkey" });
    expect((await must("GET", "/passkeys")).items[0].lastUsedAt).toBe(iso(internet.now));
  });

  it("cannot be replayed, even in a race", async () => {
    const credential = await key.get(await requestOptions(), ORIGIN);
    expect((await Promise.all([1, 2, 3].map(() => present(credential)))).sort()).toEqual([200, 401, 401]);
    expect(await present(credential)).toBe(401);
  });

  it("must be done within five minutes", async () => {
    const credential = await key.get(await requestOptions(), ORIGIN);
    internet.now += 5 * MINUTE;
    expect(await present(credential)).toBe(401);
  });

  it.each([
    ["another origin", (options) => key.get(options, "https://evil.example")],
    ["another site", (options) => key.get({ ...options, rpId: "evil.example" }, ORIGIN)],
    ["an unverified user", (options) => key.get(options, ORIGIN, { verified: false })],
    ["a made-up challenge", (options) => key.get({ ...options, challenge: btoa("9999999999999.a.bc") }, ORIGIN)],
    ["another key", async (options) => (await createAuthenticator({ id: key.id })).get(options, ORIGIN)],
    ["an unknown key", async (options) => (await createAuthenticator()).get(options, ORIGIN)],
  ])("refuses a signature from %s, and writes nothing", async (_, sign) => {
    const meter = meterDatabase();
    const browser = openBrowser(meter);
    expect(await present(await sign(await requestOptions(browser)), browser)).toBe(401);
    expect(meter.rowsWritten).toBe(0);
  });

  it("refuses a clone whose counter has fallen behind", async () => {
    const counting = await createAuthenticator({ counts: true });
    await register(ana, counting);
    expect(await useKey(counting)).toBe(200);
    counting.counter--;
    expect(await useKey(counting)).toBe(401);
  });

  it("pauses while the user is disabled, and does not pass to a later user of the address", async () => {
    await must("POST", `/users/${ANA}/disable`);
    expect(await useKey(key)).toBe(401);
    await must("POST", `/users/${ANA}/enable`);
    expect(await useKey(key)).toBe(200);
    await must("DELETE", `/users/${ANA}`);
    await addUser(ANA);
    expect(await useKey(key)).toBe(401);
  });

  it("ends when its owner deletes it", async () => {
    expect((await ana.request("PATCH", `/passkeys/${key.id}`, { name: "Lost" })).status).toBe(200);
    expect((await must("GET", "/passkeys")).items).toMatchObject([{ name: "Lost", email: ANA, mine: false }]);
    expect((await ana.request("DELETE", `/passkeys/${key.id}`)).status).toBe(204);
    expect(await useKey(key)).toBe(401);
  });

  it("can be ended by an admin, and not by another viewer", async () => {
    const ben = await join(BEN, "viewer");
    expect((await ben.request("GET", "/passkeys")).body.items).toEqual([]);
    expect((await ben.request("PATCH", `/passkeys/${key.id}`, { name: "Mine" })).status).toBe(404);
    expect((await ben.request("DELETE", `/passkeys/${key.id}`)).status).toBe(404);
    await must("DELETE", `/passkeys/${key.id}`);
    expect(await useKey(key)).toBe(401);
  });
});

describe("the host name", () => {
  it("may be any under WEBAUTHN_RP_ID", async () => {
    const vars = { WEBAUTHN_RP_ID: "example.org" };
    ana.vars = vars;
    await register(ana, key);
    const elsewhere = openBrowser({ vars, origin: "https://domains.example.org" });
    expect((await requestOptions(elsewhere)).rpId).toBe("example.org");
    expect(await useKey(key, elsewhere)).toBe(200);
  });

  it("may be localhost, without TLS", async () => {
    const origin = "http://localhost:8787";
    await register(await signIn(ANA, { origin }), key);
    const browser = openBrowser({ origin });
    await useKey(key, browser);
    expect(await isSignedIn(browser)).toBe(true);
  });

  it.each([
    ["http://127.0.0.1:8787", undefined],
    ["http://[::1]:8787", undefined],
    ["https://notexample.org", "example.org"],
  ])("cannot be %s", async (origin, WEBAUTHN_RP_ID) => {
    const browser = openBrowser({ origin, vars: { WEBAUTHN_RP_ID } });
    expect((await browser.request("GET", "/auth/methods")).body.passkey).toBe(false);
    expect((await requestOptions(browser)).error).toBe("passkeys_unavailable");
  });
});
