// The steps that stories about runs have in common.
import { env } from "cloudflare:workers";
import { vi } from "vitest";
import { MINUTE } from "../../src/lifecycle/time.ts";
import { internet } from "./internet.ts";
import { must, runFor } from "./worker.ts";

export const HOOK = "https://hooks.example.org/alerts";

export const names = (count, stem = "squat", tld = "com") =>
  Array.from({ length: count }, (_, index) => `${stem}-${index}.${tld}`);

export async function addChannel(target = HOOK, fields = {}) {
  await must("PUT", "/config/app/webhookHostAllowlist", { value: ["*"] });
  return (await must("POST", "/channels", { type: "webhook", target, default: true, ...fields })).id;
}

export async function add(fqdns, settings = {}) {
  const { rejected } = await must("POST", "/domains/bulk", {
    domains: [fqdns].flat().map((fqdn) => ({ fqdn, ...settings })),
  });
  if (rejected.length) throw new Error(rejected[0].reason);
}

/** Adds a webhook and the names, and lets their first checks settle. */
export async function watch(fqdns, settings = { cadenceMinutes: 1 }) {
  await addChannel();
  await add(fqdns, settings);
  await runFor(3);
}

export const show = (fqdn) => must("GET", `/domains/${fqdn}`);

/** What a webhook has received, oldest first. */
export function alerts(event, url = HOOK) {
  const received = internet.receivers.received.filter((message) => message.url === url);
  return received
    .map(({ at, body }) => ({ at, ...JSON.parse(body) }))
    .filter((alert) => !event || alert.event === event);
}

export const alerted = () => alerts().map(({ event }) => event);

/** When the registries were asked about a name, since a moment. */
export function askedAt(name, since = 0) {
  return internet.registries.asked
    .filter((question) => question.name === name && question.at > since)
    .map(({ at }) => at);
}

/** Lets a long time pass, with a run every so many minutes. */
export async function runEvery(minutes, span) {
  for (const end = internet.now + span; internet.now < end; ) {
    internet.now += (minutes - 1) * MINUTE;
    await runFor(1);
  }
}

/** The cron is silent until `time`, and then runs for some minutes. */
export async function skipTo(time, minutes = 3) {
  internet.now = time - MINUTE;
  await runFor(minutes);
}

/** Calls `intercept` with the text of each D1 query's statements. What it throws, the query throws. */
export function beforeQueries(intercept) {
  const prototype = Object.getPrototypeOf(env.DB);
  const { batch } = prototype;
  return vi.spyOn(prototype, "batch").mockImplementation(async function (statements) {
    await intercept(statements.map(({ statement }) => statement).join(";"));
    return batch.call(this, statements);
  });
}

/** The lines that runs log from now on. */
export function runLog() {
  const lines = [];
  vi.spyOn(console, "log").mockImplementation((line) => lines.push(JSON.parse(line)));
  return lines;
}
