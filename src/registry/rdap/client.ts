import type { Indeterminate, Verdict } from "../../lifecycle/status.ts";
import { type HttpReply, type NoReply, type Outbound, textOf } from "../../net/outbound.ts";
import { retryAfterOf } from "../../net/retry-after.ts";
import type { Answer, RdapServer } from "../server.ts";
import { readRdap } from "./read.ts";

export const MAX_RDAP_BYTES = 256 * 1024;

const REDIRECTS = new Set([301, 302, 303, 307, 308]);

const get = (outbound: Outbound, url: string) =>
  outbound.fetch(url, { headers: { accept: "application/rdap+json, application/json" }, maxBytes: MAX_RDAP_BYTES });

/** Asks one RDAP server about a registrable name. Its "available" still needs a witness. */
export async function askRdap(outbound: Outbound, server: RdapServer, name: string): Promise<Answer> {
  const started = Date.now();
  const url = `${server.url}domain/${encodeURIComponent(name)}`;
  const first = await get(outbound, url);
  const target = redirectOf(first, url);
  const reply = target ? await get(outbound, target.href) : first;
  const ms = Date.now() - started;
  if (!reply.ok) return { status: "indeterminate", reason: reply.failure, raw: null, ms };

  const raw = textOf(reply);
  const reading = readReply(reply, raw, name);
  // A registrar, or a maintenance page, says "not found" about names that the registry holds.
  const isOwnWord = !target || (target.hostname === server.host && isQuestionAbout(name, target));
  if (!isOwnWord && (reading.status === "available" || reading.status === "reserved")) {
    return { status: "indeterminate", reason: "unreadable", raw, ms };
  }
  return { ...reading, raw, ms };
}

function redirectOf(reply: HttpReply | NoReply, from: string): URL | null {
  const location = reply.ok && REDIRECTS.has(reply.status) && reply.headers.get("location");
  const url = location ? URL.parse(location, from) : null;
  if (url?.protocol !== "https:" || url.username || url.password) return null;
  // The registry chooses this address, so it must be a public name: no IP literal, no `localhost`.
  return /\.[a-z][a-z\d-]+$/.test(url.hostname) && !/\.(localhost|local|internal)$/.test(url.hostname) ? url : null;
}

function isQuestionAbout(name: string, url: URL): boolean {
  return url.pathname.toLowerCase().replace(/\/$/, "").endsWith(`/domain/${name}`);
}

function readReply(reply: HttpReply, body: string, name: string): Verdict | Indeterminate {
  const reading = readRdap(reply.status, body, name);
  const retryAfter = retryAfterOf(reply.headers);
  return reading.status === "indeterminate" && retryAfter ? { ...reading, retryAfter } : reading;
}
