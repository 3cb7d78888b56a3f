import { Webhook } from "standardwebhooks";
import { expect, it } from "vitest";
import { internet } from "../support/internet.ts";
import { addHook, api, dumpDatabase, get, must, post, refusal } from "./client.ts";

const SLACK = "https://hooks.slack.com/services/T000/B000/s3cretabcdefghijklmnopqr";

it("knows a service by its URL, and keeps the URL out of replies and the database", async () => {
  const channel = await post("/channels", { type: "webhook", target: SLACK, label: "Desk" });
  expect(channel).toMatchObject({
    type: "slack",
    target: expect.stringContaining("hooks.slack.com"),
    enabled: true,
    default: false,
  });
  const stored = await dumpDatabase();
  expect(stored).toContain(channel.id);
  expect(JSON.stringify([channel, await get("/channels"), stored])).not.toContain("s3cret");
  await post(`/channels/${channel.id}/test`);
  expect(internet.receivers.received).toMatchObject([{ url: SLACK }]);
});

it("shows a webhook's signing secret once, and keeps it and its token through an edit", async () => {
  const { id, secret } = await addHook({ options: { token: "s3cret-bearer" } });
  const edited = await must("PATCH", `/channels/${id}`, { target: "https://hooks.example.org/moved" });
  const shown = JSON.stringify([edited, await get("/channels"), await dumpDatabase()]);
  for (const hidden of [secret.slice("whsec_".length), "s3cret"]) expect(shown).not.toContain(hidden);

  expect(await post(`/channels/${id}/test`)).toEqual({ ok: true, error: null });
  const [{ url, body, headers }] = internet.receivers.received;
  expect([url, headers.authorization]).toEqual(["https://hooks.example.org/moved", "Bearer s3cret-bearer"]);
  expect(new Webhook(secret).verify(body, headers)).toMatchObject({ event: "test" });
});

it("refuses to save the masked form of a target over the real one", async () => {
  const { id, target } = await post("/channels", { type: "slack", target: SLACK });
  expect(await api("PATCH", `/channels/${id}`, { target })).toMatchObject(refusal(400, "validation_failed", "masked"));
});

it.each([
  ["https://hooks.example.org/x", "not on the webhook allowlist"],
  ["https://hooks.slack.com.example.org/x", "not on the webhook allowlist"],
  ["http://hooks.slack.com/services/x", "https"],
  ["https://192.0.2.1/x", "IP address"],
  ["https://user:pass@hooks.slack.com/services/x", "password"],
])("refuses the target %s", async (target, text) => {
  expect(await api("POST", "/channels", { type: "webhook", target })).toMatchObject(
    refusal(400, "validation_failed", text),
  );
  expect((await get("/channels")).items).toEqual([]);
});

it("checks the allowlist again when it sends", async () => {
  const { id } = await addHook();
  await must("PUT", "/config/app/webhookHostAllowlist", { value: null });
  expect(await post(`/channels/${id}/test`)).toEqual({ ok: false, error: expect.stringContaining("allowlist") });
  expect(internet.contacted).toEqual([]);
});

it("remembers a failed test without the target, until one succeeds", async () => {
  const { id } = await addHook();
  internet.receivers.fault = (url) => new Response(`Cannot POST ${url.pathname}`, { status: 500 });
  const result = await post(`/channels/${id}/test`);
  expect(result).toEqual({ ok: false, error: expect.stringContaining("500") });
  expect(result.error).not.toContain("s3cret");
  expect((await get("/channels")).items[0].lastResult).toMatchObject(result);
  internet.receivers.fault = undefined;
  await post(`/channels/${id}/test`);
  expect((await get("/channels")).items[0]).toMatchObject({ lastResult: { ok: true }, failingSince: null });
});

it("gives a default channel to new domains only", async () => {
  const { id } = await addHook({ label: "Desk", digest: "weekly" });
  await post("/domains", { fqdn: "before.com" });
  expect(await must("PATCH", `/channels/${id}`, { default: true })).toMatchObject({
    default: true,
    label: "Desk",
    digest: "weekly",
  });
  await post("/domains", { fqdn: "later.com" });
  expect((await get("/domains")).items.map(({ channels }) => channels)).toEqual([[], [id]]);
});

it("describes how to set up each type", async () => {
  const types = (await get("/channels/types")).items.filter(({ steps }) => steps.length > 0).map(({ type }) => type);
  expect(types).toEqual(["email", "teams", "slack", "discord", "webhook", "telegram", "ntfy", "pagerduty"]);
});

it.each([
  ["PATCH", "/channels/nope", {}],
  ["DELETE", "/channels/nope"],
  ["POST", "/channels/nope/test"],
])("answers %s %s with 404", async (...request) => {
  expect(await api(...request)).toMatchObject(refusal(404, "not_found", "no such channel"));
});
