import { env } from "cloudflare:workers";
import { describe, expect, it } from "vitest";
import { api, dumpDatabase, get, refusal, sendRaw, watch } from "./client.ts";

const [KB, MB] = [2 ** 10, 2 ** 20];

const JSON_ROUTES = [
  ["POST", "/domains", 64 * KB],
  ["PATCH", "/domains/quay.com", 64 * KB],
  ["POST", "/domains/bulk", 2 * MB],
  ["POST", "/domains/bulk-edit", MB],
  ["POST", "/domains/bulk-delete", MB],
  ["POST", "/lookalikes/watch", MB],
  ["POST", "/lookup", MB],
  ["POST", "/channels", 64 * KB],
  ["PUT", "/config/app/retentionDays", 64 * KB],
];

describe.each(JSON_ROUTES)("%s %s", (method, path, limit) => {
  it("refuses a bad body clearly, and changes nothing", async () => {
    await watch("quay.com");
    const before = await dumpDatabase();
    const sent = (body, type) => sendRaw(method, path, body, type);
    for (const body of ['{"fqdn":', "", "\xff\0"])
      expect(await sent(body)).toMatchObject(refusal(400, "bad_request", "JSON"));
    for (const body of [
      "null",
      "[]",
      '"quay.com"',
      '{"__proto__":{"paused":true}}',
      `${"[".repeat(20_000)}${"]".repeat(20_000)}`,
    ]) {
      expect(await sent(body), body.slice(0, 20)).toMatchObject(refusal(400, "validation_failed"));
    }
    expect(await sent("fqdn=quay.com", "application/x-www-form-urlencoded")).toMatchObject(
      refusal(415, "unsupported_media_type"),
    );
    expect((await sent("null".padEnd(limit))).status).toBe(400);
    expect(await sent("null".padEnd(limit + 1))).toMatchObject(refusal(413, "too_large", "at most"));
    expect(await dumpDatabase()).toBe(before);
  });
});

it("stops reading a body that never ends", async () => {
  const endless = new ReadableStream({ pull: (controller) => controller.enqueue(new Uint8Array(64 * KB)) });
  expect(await sendRaw("POST", "/domains/import", endless)).toMatchObject(refusal(413, "too_large"));
});

it("keeps a refusal short, however much was wrong", async () => {
  const keys = Object.fromEntries(Array.from({ length: 20_000 }, (_, index) => [`unknown${index}`, 0]));
  for (const body of [{ names: [], ...keys }, { names: Array(100_000).fill(0) }]) {
    const reply = await api("POST", "/lookup", body);
    expect(reply.status).toBe(400);
    expect(JSON.stringify(reply.body).length).toBeLessThan(8 * KB);
  }
});

it("rejects a deeply nested entry of a list, and takes the others", async () => {
  const nested = `${"[".repeat(100_000)}${"]".repeat(100_000)}`;
  const { body } = await sendRaw("POST", "/domains/bulk", `{"domains":["quay.com",${nested}]}`);
  expect([body.accepted?.length, body.rejected?.length]).toEqual([1, 1]);
});

it("answers an unknown route and a broken escape in the usual form", async () => {
  expect(await api("GET", "/domain")).toMatchObject(refusal(404, "not_found", "/openapi.json"));
  expect(await api("GET", "/domains/%E0%A4%A.com")).toMatchObject(refusal(400, "validation_failed"));
});

it("says that the database has not been migrated", async () => {
  await env.DB.exec("DROP TABLE domains");
  for (const path of ["/domains", "/domains/export"])
    expect(await api("GET", path)).toMatchObject(refusal(503, "not_configured", "migrated"));
});

it("serves an OpenAPI document whose references all resolve", async () => {
  const document = await get("/openapi.json");
  for (const [method, path] of JSON_ROUTES.filter(([method]) => method === "POST")) {
    expect(document.paths[path][method.toLowerCase()].requestBody.required).toBe(true);
  }
  const references = [...JSON.stringify(document).matchAll(/"#\/components\/schemas\/(\w+)"/g)].map(([, name]) => name);
  expect(references).toContain("Domain");
  expect(references.filter((name) => !document.components.schemas[name])).toEqual([]);
});
