// Requests whose every JSON reply is held to the schema that its route declares.
import { env } from "cloudflare:workers";
import { expect, vi } from "vitest";
import { z } from "zod";
import { app } from "../../src/api/app.ts";
import { internet } from "../support/internet.ts";
import { send } from "../support/worker.ts";

const Refusal = z.strictObject({
  error: z.string().regex(/^[a-z_]+$/),
  message: z.string().min(1),
  details: z.array(z.strictObject({ field: z.string(), message: z.string() })),
});

function schemaOf(method, path, status) {
  const matches = (route) => new RegExp(`^${route.path.replace(/{\w+}/g, "[^/]+")}$`).test(path.split("?")[0]);
  const { route } =
    app.openAPIRegistry.definitions.find(({ route }) => route?.method === method.toLowerCase() && matches(route)) ?? {};
  const declared = route?.responses[status];
  if (!declared && status < 400) throw new Error(`${method} ${path} does not declare the status ${status}.`);
  return declared ? declared.content?.["application/json"].schema : Refusal;
}

/** Sends `body` as it is. */
export async function sendRaw(method, path, body, type = "application/json") {
  const headers = { authorization: `Bearer ${env.ADMIN_TOKEN}`, "content-type": type };
  const reply = await send(path, { method, headers, body });
  const schema = schemaOf(method, path, reply.status);
  // Parsing drops the fields that a schema does not know, so this finds undeclared ones too.
  if (schema) expect(schema.parse(reply.body)).toEqual(reply.body);
  return reply;
}

export const api = (method, path, body) => sendRaw(method, path, JSON.stringify(body));
export const upload = (path, file) => sendRaw("POST", path, file, "text/plain");

export async function must(method, path, body) {
  const reply = await api(method, path, body);
  if (reply.status >= 300) throw new Error(`${method} ${path}: ${reply.status} ${JSON.stringify(reply.body)}`);
  return reply.body;
}

export const get = (path) => must("GET", path);
export const post = (path, body) => must("POST", path, body);

/** Adds names or objects, all of which have to be accepted. */
export async function watch(...domains) {
  for (let from = 0; from < domains.length; from += 1000) {
    const { rejected } = await post("/domains/bulk", { domains: domains.slice(from, from + 1000) });
    expect(rejected).toEqual([]);
  }
}

export async function everyPage(path) {
  const items = [];
  for (let cursor = ""; cursor !== null; ) {
    const page = await get(cursor ? `${path}&cursor=${cursor}` : path);
    items.push(...page.items);
    cursor = page.nextCursor;
  }
  return items;
}

export const fqdnsOf = (items) => items.map(({ fqdn }) => fqdn);
export const listed = async (query = "") => fqdnsOf((await get(`/domains?${query}`)).items);
export const numbered = (length, stem = "name") =>
  Array.from({ length }, (_, index) => `${stem}-${10_000 + index}.com`);

export const refusal = (status, error, text = "") => ({
  status,
  body: { error, message: expect.stringContaining(text) },
});

export function addHook(fields = {}) {
  const target = "https://hooks.example.org/in/s3cret-path-0123456789";
  return must("PUT", "/config/app/webhookHostAllowlist", { value: ["hooks.example.org"] }).then(() =>
    post("/channels", { type: "webhook", target, ...fields }),
  );
}

/** The subrequests and D1 queries that `work` takes, in the Worker and the runner together. */
export async function costOf(work) {
  const batch = vi.spyOn(Object.getPrototypeOf(env.DB), "batch");
  const contacted = internet.contacted.length;
  const result = await work();
  const queries = batch.mock.calls.length;
  batch.mockRestore();
  return { result, queries, subrequests: internet.contacted.length - contacted };
}

/** Everything in the database, as text. */
export async function dumpDatabase() {
  const tables = await env.DB.prepare(
    "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT GLOB '_cf*'",
  ).all();
  const results = await env.DB.batch(tables.results.map(({ name }) => env.DB.prepare(`SELECT * FROM ${name}`)));
  return JSON.stringify(results.map(({ results }) => results));
}
