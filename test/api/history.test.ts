import { describe, expect, it } from "vitest";
import { internet } from "../support/internet.ts";
import { runFor } from "../support/worker.ts";
import { addHook, api, everyPage, get, must, post, refusal, watch } from "./client.ts";

/** Three names enter redemption at 12:03, and one of them is free at 12:05. Each event goes to two channels. */
async function seed() {
  const channels = [await addHook({ default: true }), await addHook({ default: true })];
  const names = ["a.com", "b.com", "xn--caf-dma.com"];
  await watch(...names.map((fqdn) => ({ fqdn, cadenceMinutes: 1, tags: fqdn === "b.com" ? ["harbour"] : [] })));
  await runFor(1);
  for (const name of names) internet.registries.set(name, { stage: "redemptionPeriod" });
  await runFor(2);
  internet.registries.set("a.com", { stage: "available" });
  await runFor(2);
  return channels;
}

describe("events", () => {
  it("are paged newest first, also within one run", async () => {
    await seed();
    const { items } = await get("/events");
    expect(items.map(({ event }) => event)).toEqual(["available", ...Array(3).fill("redemptionPeriod")]);
    expect(await everyPage("/events?limit=1")).toEqual(items);
  });

  it("are filtered by name, kind, tag and time", async () => {
    await seed();
    const counts = {
      "fqdn=CAFÉ.com": 1,
      "fqdn=a.com&event=available,registered": 1,
      "tag=harbour": 1,
      "since=2027-01-11T12:05:00Z": 1,
      "until=2027-01-11T13:05:00%2B01:00": 3,
      "since=2027-01-11&until=2027-01-12": 4,
      "since=2027-01-12": 0,
      "until=9999-12-31": 4,
    };
    for (const [query, count] of Object.entries(counts))
      expect((await get(`/events?${query}`)).items, query).toHaveLength(count);
  });

  it.each(["since=yesterday", "event=dropped", "fqdn=nope", "fqdn="])("refuse ?%s", async (query) => {
    expect(await api("GET", `/events?${query}`)).toMatchObject(refusal(400, "validation_failed"));
  });
});

describe("deliveries", () => {
  it("are paged, and filtered by state, channel and event", async () => {
    const [{ id }] = await seed();
    const { items } = await get("/deliveries");
    expect(items).toHaveLength(8);
    expect(await everyPage("/deliveries?limit=3&state=sent")).toEqual(items);
    expect((await get("/deliveries?state=failed")).items).toEqual([]);
    expect(await everyPage(`/deliveries?limit=3&channelId=${id}`)).toEqual(
      items.filter(({ channelId }) => channelId === id),
    );
    expect((await get(`/deliveries?eventId=${items[0].eventId}`)).items).toEqual(items.slice(0, 2));
  });

  it("can be sent again under the same event id", async () => {
    await seed();
    const [{ id, eventId }] = (await get("/deliveries")).items;
    expect(await post(`/deliveries/${id}/retry`)).toMatchObject({ state: "pending" });
    await runFor(1);
    expect(internet.receivers.received.slice(8).map(({ body }) => JSON.parse(body).id)).toEqual([eventId]);
  });

  it("say why they cannot be sent again", async () => {
    await seed();
    const [{ id, channelId }] = (await get("/deliveries")).items;
    await must("PATCH", `/channels/${channelId}`, { enabled: false });
    expect(await api("POST", `/deliveries/${id}/retry`)).toMatchObject(refusal(409, "channel_unavailable", "disabled"));
    await must("DELETE", `/channels/${channelId}`);
    expect(await api("POST", `/deliveries/${id}/retry`)).toMatchObject(refusal(409, "channel_unavailable", "deleted"));
    expect((await api("POST", "/deliveries/nope/retry")).status).toBe(404);
  });
});
