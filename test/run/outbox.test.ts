import { evictAllDurableObjects } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { describe, expect, it } from "vitest";
import { DAY, HOUR, MINUTE } from "../../src/lifecycle/time.ts";
import { hurryDeadlines, internet, never } from "../support/internet.ts";
import {
  add,
  addChannel,
  alerts,
  beforeQueries,
  HOOK,
  names,
  runEvery,
  runLog,
  show,
  skipTo,
  watch,
} from "../support/watching.ts";
import { must, runFor } from "../support/worker.ts";

const NAME = "examp1e.com";
const OTHER = "https://other.example.org/hook";
const drop = (...fqdns) => fqdns.map((fqdn) => internet.registries.set(fqdn, { stage: "available" }));
const deliveries = async (query = "") => (await must("GET", `/deliveries${query}`)).items;

/** Makes the first webhook answer with `reply`, and gives the times at which it was tried. */
function failHook(reply) {
  const attempts = [];
  internet.receivers.fault = (url) => (url.href === HOOK ? attempts.push(internet.now) && reply() : undefined);
  return attempts;
}

const down = () => new Response(null, { status: 503 });

describe("the outbox", () => {
  it("sends to the channels that work once, and retries the one that does not", async () => {
    await addChannel(OTHER);
    await watch(NAME);
    failHook(down);
    drop(NAME);
    await runFor(6);
    expect(await deliveries("?state=pending")).toMatchObject([
      { event: "available", error: expect.stringContaining("503") },
    ]);
    internet.receivers.fault = undefined;
    await runFor(10);
    expect(alerts("available", OTHER)).toHaveLength(1);
    expect(alerts("available").map(({ id }) => id)).toEqual([alerts("available", OTHER)[0].id]);
  });

  it("waits longer each time, but never over half an hour", async () => {
    await watch(NAME);
    const attempts = failHook(down);
    drop(NAME);
    await runFor(100);
    const waits = attempts.slice(1).map((at, index) => (at - attempts[index]) / MINUTE);
    expect(waits[0]).toBe(1);
    expect(waits.slice(0, 6)).toEqual(waits.slice(0, 6).toSorted((a, b) => a - b));
    expect(Math.max(...waits)).toBeGreaterThan(20);
    expect(Math.max(...waits)).toBeLessThanOrEqual(30);
  });

  it("gives up after a day, shows that, and sends again on request", async () => {
    await watch(NAME);
    failHook(() => new Response(null, { status: 400 }));
    drop(NAME);
    await runFor(2);
    await runEvery(55, DAY - HOUR);
    expect(await deliveries("?state=failed")).toEqual([]);
    await runEvery(55, 2 * HOUR);
    const [failed] = await deliveries("?state=failed");
    internet.receivers.fault = undefined;
    await must("POST", `/deliveries/${failed.id}/retry`);
    await runFor(1);
    expect(alerts("available")).toMatchObject([{ id: failed.eventId }]);
  });

  it("honours a receiver's Retry-After", async () => {
    await watch(NAME);
    const attempts = failHook(() => new Response(null, { status: 429, headers: { "retry-after": "600" } }));
    drop(NAME);
    await runFor(13);
    expect(attempts).toEqual([attempts[0], attempts[0] + 10 * MINUTE]);
  });

  it("tells the other channels once that one is failing", async () => {
    await addChannel(OTHER);
    await watch(NAME);
    failHook(down);
    drop(NAME);
    await runEvery(5, 2 * HOUR);
    expect(alerts("channelFailing", OTHER)).toHaveLength(1);
    expect((await must("GET", "/overview")).warnings).toContainEqual(expect.objectContaining({ kind: "channel" }));
  });

  it("disables a channel that is gone, and owes it every alert until it is mended", async () => {
    await watch([NAME, "second.com"]);
    failHook(() => new Response(null, { status: 410 }));
    drop(NAME);
    await runFor(3);
    const [channel] = (await must("GET", "/channels")).items;
    expect(channel.enabled).toBe(false);
    drop("second.com");
    await runFor(2);
    await must("PATCH", `/channels/${channel.id}`, { target: OTHER, enabled: true });
    await runFor(1);
    expect(alerts("available", OTHER).map(({ fqdn }) => fqdn)).toEqual([NAME, "second.com"]);
  });

  it("keeps nothing for a channel that the user has disabled", async () => {
    await addChannel(OTHER, { enabled: false });
    await watch(NAME);
    drop(NAME);
    await runFor(2);
    expect(await deliveries()).toHaveLength(1);
  });

  it("is not held up by a receiver that never answers", async () => {
    await addChannel(OTHER);
    await watch(NAME);
    drop(NAME);
    await runFor(1);
    hurryDeadlines();
    failHook(never);
    await runFor(1);
    expect(alerts("available", OTHER)).toHaveLength(1);
  });

  it("is not blocked by an alert that the receiver always refuses", async () => {
    await watch(names(6));
    internet.overrides.push({
      http: async (request, url) =>
        url.href === HOOK && /squat-[012]/.test(await request.clone().text())
          ? new Response(null, { status: 400 })
          : undefined,
    });
    drop(...names(6));
    await runFor(5);
    expect(alerts("available").map(({ fqdn }) => fqdn)).toEqual(names(6).slice(3));
  });

  it("delivers a mass drop to three channels inside the caps, grouped for chat", async () => {
    const chats = ["https://hooks.slack.com/services/T0/B0/x", "https://discord.com/api/webhooks/1/x"];
    for (const target of chats) await addChannel(target);
    await watch(names(40));
    const log = runLog();
    drop(...names(40));
    await runFor(8);
    expect(await deliveries("?state=sent&limit=500")).toHaveLength(120);
    expect(internet.receivers.received.filter(({ url }) => url.includes("slack")).length).toBeLessThan(6);
    expect(Math.max(...log.map(({ subrequests }) => subrequests))).toBeLessThanOrEqual(50);
  });

  it("loses and repeats nothing wherever in the confirming run D1 fails, though the runner then sleeps", async () => {
    await watch(names(14));
    for (const [index, fqdn] of names(14).entries()) {
      drop(fqdn);
      await runFor(1);
      let queries = 0;
      const spy = beforeQueries(() => {
        if (queries++ >= index) throw new Error("D1_ERROR: Network connection lost.");
      });
      await runFor(1).catch(() => {});
      spy.mockRestore();
      await evictAllDurableObjects();
      await runFor(1);
    }
    expect(alerts("available").map(({ fqdn }) => fqdn)).toEqual(names(14));
  });

  it("keeps both the alert and an edit that was made in the middle of the run", async () => {
    await watch(NAME);
    drop(NAME);
    await runFor(1);
    const edit = env.DB.prepare(
      "UPDATE domains SET settings = json_set(settings, '$.label', 'Edited'), revision = revision + 1",
    );
    const edits = [edit];
    beforeQueries((text) => text.includes("INSERT INTO events") && edits.pop()?.run());
    await runFor(1);
    expect(alerts()).toMatchObject([{ event: "available", label: "Edited" }]);
    expect(await show(NAME)).toMatchObject({ status: "available", label: "Edited" });
  });

  it("neither brings back nor alerts for a name that was removed in the middle of the run", async () => {
    await watch(NAME);
    drop(NAME);
    await runFor(1);
    beforeQueries((text) => text.includes("INSERT INTO events") && env.DB.prepare("DELETE FROM domains").run());
    await runFor(2);
    expect([alerts(), (await must("GET", "/domains")).items]).toEqual([[], []]);
  });

  it("still alerts for every name when one's stored health cannot be understood", async () => {
    await watch([NAME, "second.com"], { purpose: "own", cadenceMinutes: 1, healthCadenceMinutes: 1 });
    await env.DB.prepare(`UPDATE domains SET health = '{"checkedAt":1,"records":null}' WHERE fqdn = ?`)
      .bind(NAME)
      .run();
    await runFor(1);
    drop(NAME, "second.com");
    await runFor(3);
    expect(alerts("available")).toHaveLength(2);
  });

  it("still sends the other alerts when one cannot be worded", async () => {
    const slack = "https://hooks.slack.com/services/T0/B0/x";
    await addChannel(slack);
    await add([NAME, "second.com"]);
    internet.receivers.fault = down;
    drop(NAME, "second.com");
    await runFor(2);
    await env.DB.prepare("UPDATE events SET body = json_set(body, '$.tags', null) WHERE fqdn = ?").bind(NAME).run();
    internet.receivers.fault = undefined;
    await runFor(1);
    expect(await deliveries("?state=sent")).toMatchObject([{ fqdn: "second.com" }]);
    expect(await deliveries("?state=pending")).toMatchObject([
      { error: expect.stringContaining("could not be worded") },
    ]);
  });

  it("prunes events and deliveries past the retention", async () => {
    await must("PUT", "/config/app/retentionDays", { value: 7 });
    await addChannel();
    drop(NAME);
    await add(NAME);
    await runFor(2);
    const countDrops = async () => (await must("GET", "/events?event=available")).items.length;
    await skipTo(internet.now + 6 * DAY, 1);
    expect(await countDrops()).toBe(1);
    await skipTo(internet.now + 2 * DAY, 1);
    expect(await countDrops()).toBe(0);
    expect((await deliveries()).filter(({ event }) => event === "available")).toEqual([]);
  });
});
