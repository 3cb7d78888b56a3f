import { describe, expect, it } from "vitest";
import { DAY, HOUR, iso } from "../../src/lifecycle/time.ts";
import { internet, START } from "../support/internet.ts";
import { add, addChannel, alerts, runEvery, show, skipTo } from "../support/watching.ts";
import { must, runFor } from "../support/worker.ts";

const NAME = "client.com";
const EXPIRES = START + 70 * DAY;
const YEAR = 365 * DAY;

const daysLeft = () => alerts("expiring").map(({ details }) => details.daysLeft);
const expiryEvents = () => alerts().flatMap(({ event }) => (/expir|renewed/.test(event) ? event : []));

async function own(settings = {}, facts = { expiresAt: EXPIRES }, name = NAME) {
  internet.registries.set(name, facts);
  await addChannel();
  await add(name, { purpose: "own", ...settings });
  await runFor(2);
}

describe("expiry reminders", () => {
  it("come on crossing each mark, in that very minute, and then say that it has expired", async () => {
    await own();
    for (const days of [60, 30, 14, 7, 3, 1, 0]) await skipTo(EXPIRES - days * DAY - 60_000);
    expect(alerts("expiring").map(({ at }) => (EXPIRES - at) / DAY)).toEqual([60, 30, 14, 7, 3, 1]);
    expect(alerts("expired")).toHaveLength(1);
  });

  it("are one for several marks crossed at once", async () => {
    await own();
    await skipTo(EXPIRES - 5 * DAY, 5);
    expect(daysLeft()).toEqual([5]);
  });

  it("are off for somebody else's name", async () => {
    await own({ purpose: "watch" });
    await skipTo(EXPIRES - 5 * DAY);
    expect(daysLeft()).toEqual([]);
  });

  it("follow the plan of a tag", async () => {
    await must("PUT", "/config/app/tagReminders", { value: { Acme: { days: [45] } } });
    await own({ tags: ["Acme"] });
    for (const days of [60, 45, 30]) await skipTo(EXPIRES - days * DAY);
    expect(daysLeft()).toEqual([45]);
  });

  it("come every three hours in the last week when they are insistent", async () => {
    await must("PUT", "/config/app/reminders", { value: { days: [], insistent: true } });
    await own({}, { expiresAt: START + 6 * DAY });
    await runEvery(30, 9 * HOUR);
    expect(daysLeft()).toHaveLength(4);
  });

  it("are not sent for a name that was renewed since the last look-up", async () => {
    await own();
    internet.registries.set(NAME, { expiresAt: EXPIRES + YEAR });
    await skipTo(EXPIRES - 30 * DAY, 4);
    expect(expiryEvents()).toEqual(["renewed"]);
  });

  it("go out unverified when the registry cannot be asked for an hour", async () => {
    await own();
    internet.registries.rdapFault = () => new Response(null, { status: 429, headers: { "retry-after": "86400" } });
    await skipTo(EXPIRES - 30 * DAY);
    expect(daysLeft()).toEqual([]);
    await runEvery(10, 3 * HOUR);
    expect(alerts("expiring")).toMatchObject([{ details: { verified: false } }]);
  });

  it("call a registry's automatic year unconfirmed until its grace period ends", async () => {
    await own({}, { expiresAt: START + HOUR });
    internet.registries.set(NAME, {
      expiresAt: START + HOUR + YEAR,
      statuses: ["auto renew period", "client transfer prohibited"],
    });
    await skipTo(START + 2 * HOUR);
    expect(alerts("expired")).toMatchObject([{ details: { renewalUnconfirmed: true } }]);
    expect([alerts("renewed"), (await show(NAME)).renewalUnconfirmed]).toEqual([[], true]);
    internet.registries.set(NAME, { statuses: undefined });
    await skipTo(START + 46 * DAY);
    expect([alerts("renewed").length, (await show(NAME)).renewalUnconfirmed]).toEqual([1, false]);
  });

  it("do not take the automatic year for a renewal when only WHOIS answers", async () => {
    await own({}, { expiresAt: START + HOUR });
    internet.registries.rdapFault = () => new Response(null, { status: 502 });
    internet.registries.set(NAME, { expiresAt: START + HOUR + YEAR, statuses: ["auto renew period"] });
    await skipTo(START + 2 * HOUR);
    expect([alerts("renewed"), (await show(NAME)).renewalUnconfirmed]).toEqual([[], true]);
  });

  it("keep the last good date when a reply has none that can be read", async () => {
    await own({ cadenceMinutes: 1 });
    const events = [{ eventAction: "expiration", eventDate: "soon" }];
    internet.registries.rdapFault = ({ name }) =>
      Response.json({ objectClassName: "domain", ldhName: name, status: ["client transfer prohibited"], events });
    await runFor(3);
    expect(await show(NAME)).toMatchObject({ expiresAt: iso(EXPIRES), lastError: null });
  });

  it("use a date entered by hand where the registry publishes none", async () => {
    await own({}, { expiresAt: null }, "client.eu");
    expect(await show("client.eu")).toMatchObject({
      status: "registered",
      expiresAt: null,
      expirySource: "notPublished",
    });
    await must("PATCH", "/domains/client.eu", { manualExpiresAt: iso(START + 10 * DAY) });
    await runFor(2);
    expect(alerts("expiring")).toMatchObject([{ details: { daysLeft: 10, verified: false } }]);
  });

  it("use a date entered by hand for a name under a provider's suffix", async () => {
    await own({ manualExpiresAt: iso(START + 10 * DAY) }, {}, "client.uk.com");
    expect(daysLeft()).toEqual([10]);
  });
});
