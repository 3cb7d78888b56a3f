// Importing this gives each test an empty deployment of the real Worker.
import {
  applyD1Migrations,
  createExecutionContext,
  createScheduledController,
  reset,
  waitOnExecutionContext,
} from "cloudflare:test";
import { env } from "cloudflare:workers";
import { beforeEach } from "vitest";
import worker from "../../src/worker.ts";
import { internet } from "./internet.ts";

export const ORIGIN = "https://watch.example.org";

beforeEach(async () => {
  await reset();
  await applyD1Migrations(env.DB, env.MIGRATIONS);
});

/** A request as it is given, with no credentials. `vars` replace the Worker's own, outside the runner. */
export async function send(path, init = {}, vars = {}) {
  const context = createExecutionContext();
  const response = await worker.fetch(new Request(ORIGIN + path, init), { ...env, ...vars }, context);
  const text = await response.text();
  await waitOnExecutionContext(context);
  const isJson = text && response.headers.get("content-type")?.includes("json");
  return { status: response.status, headers: response.headers, body: isJson ? JSON.parse(text) : text };
}

/** A JSON request with the admin token. */
export function api(method, path, body) {
  const headers = { authorization: `Bearer ${env.ADMIN_TOKEN}`, "content-type": "application/json" };
  return send(path, { method, headers, body: body === undefined ? undefined : JSON.stringify(body) });
}

/** The body of a request that has to succeed. */
export async function must(method, path, body) {
  const reply = await api(method, path, body);
  if (reply.status >= 300) throw new Error(`${method} ${path}: ${reply.status} ${JSON.stringify(reply.body)}`);
  return reply.body;
}

/** Fires the cron for the present minute. */
export function fireCron() {
  const controller = createScheduledController({ scheduledTime: internet.now, cron: "* * * * *" });
  return worker.scheduled(controller, env, createExecutionContext());
}

/** Lets the minutes pass, with a run in each. */
export async function runFor(minutes) {
  for (let minute = 0; minute < minutes; minute++) {
    internet.now += 60_000;
    await fireCron();
  }
}
