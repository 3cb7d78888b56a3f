import { Webhook } from "standardwebhooks";
import { expect, it } from "vitest";
import { internet } from "../support/internet.ts";
import { bodies, configOf, deliver, eventOf, prepare } from "./samples.ts";

const secretOf = (bytes) => `whsec_${btoa("\xfe".repeat(bytes))}`;

it("posts the event as it is, signed with the secret that was shown once", async () => {
  const { config, revealOnce } = prepare("webhook");
  const event = eventOf("available", { label: 'Café "語" <b>\n😀' });
  await deliver("webhook", [event], { config });
  const [{ body, headers }] = internet.receivers.received;
  expect(new Webhook(revealOnce.secret).verify(body, headers)).toEqual(event);
  expect(headers).toMatchObject({ "webhook-id": event.id, "content-type": "application/json" });
  expect(() => new Webhook(prepare("webhook").revealOnce.secret).verify(body, headers)).toThrow();
});

it("signs a retry afresh, under the same id", async () => {
  const [config, event] = [configOf("webhook"), eventOf()];
  await deliver("webhook", [event], { config });
  internet.now += 30 * 60_000;
  await deliver("webhook", [event], { config });
  const [first, retry] = internet.receivers.received;
  const receiver = new Webhook(config.options.secret);
  expect(() => receiver.verify(first.body, first.headers)).toThrow(/too old/);
  expect(receiver.verify(retry.body, retry.headers)).toEqual(event);
  expect(retry.headers["webhook-id"]).toBe(first.headers["webhook-id"]);
});

it.each([24, 25, 64])("signs with a user's own secret of %i bytes", async (bytes) => {
  const { config, revealOnce } = prepare("webhook", { options: { secret: secretOf(bytes) } });
  await deliver("webhook", [eventOf()], { config });
  const [{ body, headers }] = internet.receivers.received;
  expect(new Webhook(secretOf(bytes)).verify(body, headers)).toMatchObject({ event: "available" });
  expect(revealOnce).toBeUndefined();
});

it.each(["password", secretOf(23), secretOf(65), `${secretOf(24)}!`, secretOf(30).slice(6), "…"])(
  "refuses the secret %s",
  (secret) => {
    expect(prepare("webhook", { options: { secret } })).toMatchObject({ ok: false, field: "options.secret" });
  },
);

it("sends nothing unsigned", async () => {
  const config = { target: "https://hooks.example.org/", options: {} };
  expect(await deliver("webhook", [eventOf()], { config })).toMatchObject([{ ok: false }]);
  expect(internet.contacted).toEqual([]);
});

it("keeps events in the order in which they happened", async () => {
  const names = ["renewed", "pendingDelete", "available"];
  await deliver(
    "webhook",
    names.map((name) => eventOf(name)),
  );
  expect(bodies().map(({ event }) => event)).toEqual(names);
});

it.each([400, 401, 404])(
  "keeps trying after HTTP %i, which a receiver may give while it is deployed",
  async (status) => {
    internet.receivers.fault = () => new Response("", { status });
    expect(await deliver("webhook", [eventOf()])).toMatchObject([{ ok: false, permanent: false }]);
  },
);
