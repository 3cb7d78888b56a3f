import { env } from "cloudflare:workers";
import { expect, it } from "vitest";
import assetRules from "../../public/_headers?raw";
import { SECURITY_HEADERS } from "../../src/api/guard/headers.ts";
import { api, ORIGIN, send } from "../support/worker.ts";

it("gives assets the same headers as the Worker", () => {
  const lines = Object.entries(SECURITY_HEADERS).map(([name, value]) => `  ${name}: ${value}`);
  expect(assetRules.trimEnd().split(/\r?\n/)).toEqual(["/*", ...lines]);
});

it.each([
  [200, () => api("GET", "/users")],
  [200, () => send("/login")],
  [400, () => api("POST", "/users", {})],
  [401, () => send("/users")],
  [404, () => api("GET", "/nowhere")],
  [503, () => send("/login", {}, { ASSETS: undefined })],
])("sets them on a %i reply", async (expected, request) => {
  const { status, headers } = await request();
  expect(status).toBe(expected);
  for (const [name, value] of Object.entries(SECURITY_HEADERS)) expect(headers.get(name)).toBe(value);
});

it("allows no inline code, no other host and no framing", async () => {
  const policy = (await send("/login")).headers.get("content-security-policy");
  expect(policy).toMatch(/default-src 'none'.*frame-ancestors 'none'/);
  expect(policy).not.toMatch(/unsafe|\*|https?:/);
});

it("lets no cache keep an API reply", async () => {
  expect((await api("GET", "/users")).headers.get("cache-control")).toBe("no-store");
});

it("serves the dashboard at /login", async () => {
  const index = await (await env.ASSETS.fetch(`${ORIGIN}/`)).text();
  expect(index).toContain("<title>");
  expect((await send("/login")).body).toBe(index);
});
