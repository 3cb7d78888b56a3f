import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { readRunLog } from "../../scripts/local/run-log.ts";
import { type Simulated, startSimulated } from "../../scripts/local/simulated.ts";
import { asInvocation, spendSubrequest } from "../../scripts/local/workerd/meter.ts";
import { createLogReader } from "../../scripts/serve/log.ts";

describe("the Worker on the simulator", () => {
  let app: Simulated;
  beforeAll(async () => {
    app = await startSimulated({ now: Date.parse("2031-03-01T12:00:00Z") });
  });
  afterAll(() => app.close());

  it("contacts no host while the watchlist is empty", async () => {
    expect((await app.tick()).subrequests).toBe(0);
    expect(app.internet.contacted).toEqual([]);
  });

  it("keeps the simulated time for a request from outside, over RDAP and WHOIS alike", async () => {
    app.internet.now += 3_600_000;
    for (const [name, source] of Object.entries({ "example.com": "rdap", "example.eu": "whois" })) {
      const reply = await fetch(`${app.url}/lookup/${name}`, {
        headers: { authorization: `Bearer ${app.adminToken}` },
      });
      const checkedAt = new Date(app.internet.now).toISOString();
      expect(await reply.json()).toMatchObject({ status: "registered", source, checkedAt });
    }
  });

  it("counts what a run spends as the run itself and the simulator do", async () => {
    await app.must("POST", "/domains/bulk", { domains: ["one.com", "two.eu"] });
    const contacted = app.internet.contacted.length;
    const spent = await app.tick();
    expect(spent.subrequests).toBeGreaterThanOrEqual(2);
    expect(spent.subrequests).toBe(app.internet.contacted.length - contacted);
    await expect
      .poll(() => app.logs.map(readRunLog).findLast(Boolean))
      .toMatchObject({ queries: spent.d1Queries, rowsRead: spent.rowsRead, rowsWritten: spent.rowsWritten });
  });

  it("gives serve what it needs to say, once, that the network is out of reach", async () => {
    const printed = [];
    const read = createLogReader((text) => printed.push(text));
    for (const line of app.logs.splice(0)) read(line);
    expect(printed).toEqual([]);

    const refuse = () => Promise.reject(new Error("Network connection lost."));
    app.internet.overrides.push({ http: refuse, tcp: refuse });
    for (const fqdn of ["three.org", "four.net"]) {
      await app.must("POST", "/domains", { fqdn });
      await app.tick();
    }
    await expect.poll(() => app.logs.filter((line) => readRunLog(line)?.unreachable)).toHaveLength(2);
    for (const line of app.logs) read(line);
    expect(printed).toEqual([expect.stringContaining("npm run demo")]);
  });
});

describe("the limit on subrequests", () => {
  const spend = (count) => Array.from({ length: count }, spendSubrequest);

  it("refuses the 51st on the free plan, and not on the paid one", () => {
    asInvocation({}, undefined, () => {
      spend(50);
      expect(spendSubrequest).toThrow("Too many subrequests");
    });
    expect(() => asInvocation({}, "paid", () => spend(51))).not.toThrow();
  });

  it("starts afresh for another object, but not for one that calls itself", () => {
    const runner = {};
    asInvocation(runner, "free", () => {
      spend(50);
      expect(() => asInvocation({}, "free", () => spend(50))).not.toThrow();
      expect(() => asInvocation(runner, "free", spendSubrequest)).toThrow("Too many subrequests");
    });
  });
});
