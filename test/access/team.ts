// Importing this gives each test a mailbox, and browsers that keep their cookies.
import { createExecutionContext, waitOnExecutionContext } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { beforeEach, vi } from "vitest";
import { DAY } from "../../src/lifecycle/time.ts";
import worker from "../../src/worker.ts";
import { internet } from "../support/internet.ts";
import { must, ORIGIN, send } from "../support/worker.ts";

export const ANA = "ana@example.org";
export const BEN = "ben@example.org";

export const mailbox = [];
export const lastCode = () => mailbox.at(-1).subject.match(/\d{6}/)[0];

let tests = 0;
let browsers = 0;

beforeEach(() => {
  mailbox.length = 0;
  // Limits and Access keys live in the isolate, which outlasts a test. A later week starts them afresh.
  internet.now += ++tests * 7 * DAY;
  vi.spyOn(console, "warn").mockImplementation(() => {});
});

const EMAIL = { send: async (mail) => void mailbox.push(mail) };

/** Each browser has an address of its own. `vars` replace the Worker's, and may be changed later. */
export function openBrowser({ origin = ORIGIN, address = `2001:db8:${++browsers}::1`, vars = {}, headers = {} } = {}) {
  const browser = { origin, address, vars, cookie: null, request };

  /** A header given as `null` is left out. */
  async function request(method, path, body, extra = {}) {
    const all = {
      "cf-connecting-ip": address,
      "user-agent": "Firefox",
      "content-type": body === undefined ? null : "application/json",
      origin: method === "GET" ? null : origin,
      cookie: browser.cookie,
      ...headers,
      ...extra,
    };
    const init = { method, body: JSON.stringify(body), headers: Object.entries(all).filter(([, v]) => v !== null) };
    const context = createExecutionContext();
    const response = await worker.fetch(new Request(origin + path, init), { ...env, EMAIL, ...browser.vars }, context);
    const text = await response.text();
    await waitOnExecutionContext(context);
    browser.cookie = response.headers.get("set-cookie")?.split(";")[0] ?? browser.cookie;
    const isJson = text && response.headers.get("content-type")?.includes("json");
    return { status: response.status, headers: response.headers, body: isJson ? JSON.parse(text) : text };
  }

  return browser;
}

export const addUser = (email, role = "viewer") => must("POST", "/users", { email, role });

export async function signIn(email, options) {
  const browser = openBrowser(options);
  const { code } = await must("POST", `/users/${email}/code`);
  const { status } = await browser.request("POST", "/auth/code/verify", { email, code });
  if (status !== 200) throw new Error(`${email} could not sign in: ${status}`);
  return browser;
}

export async function join(email, role, options) {
  await addUser(email, role);
  return signIn(email, options);
}

export async function isSignedIn(browser) {
  return (await browser.request("GET", "/auth/me")).status === 200;
}

export function withToken(token, path, method = "GET") {
  return send(path, { method, headers: { authorization: `Bearer ${token}` } });
}

/** The real database, with D1's own counts added up. Give `meter.vars` to a browser. */
export function meterDatabase() {
  const meter = { queries: 0, rowsRead: 0, rowsWritten: 0, vars: {} };
  meter.vars.DB = {
    prepare: (text) => env.DB.prepare(text),
    async batch(statements) {
      const results = await env.DB.batch(statements);
      meter.queries++;
      for (const { meta } of results) {
        meter.rowsRead += meta.rows_read;
        meter.rowsWritten += meta.rows_written;
      }
      return results;
    },
  };
  return meter;
}

export async function rowsOf(table) {
  return (await env.DB.prepare(`SELECT * FROM ${table}`).all()).results;
}
