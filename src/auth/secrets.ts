import { Buffer } from "node:buffer";
import { createHash, createHmac, randomBytes, timingSafeEqual } from "node:crypto";
import type { Env } from "../env.ts";
import { newId } from "../store/ids.ts";

/** A session cookie or an API token: the id of its row, and a secret that the row holds a hash of. */
export interface Credential {
  id: string;
  text: string;
}

export function newCredential(prefix: string, now: number): Credential {
  const id = newId(now);
  return { id, text: `${prefix}_${id}_${randomBytes(32).toString("hex")}` };
}

/** Gives `null` for text that we cannot have issued, which then costs no query. */
export function readCredential(prefix: string, text: string): Credential | null {
  const [, given, id] = text.match(/^([a-z]+)_([0-9a-z]{1,40})_[0-9a-f]{64}$/) ?? [];
  return given === prefix && id ? { id, text } : null;
}

export function hash(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}

/** A hash that cannot be made or tested without SESSION_SECRET. One made for one purpose is useless for another. */
export function keyedHash(env: Env, purpose: string, ...parts: string[]): string {
  if (!env.SESSION_SECRET) throw new Error("SESSION_SECRET is not set.");
  return createHmac("sha256", env.SESSION_SECRET)
    .update(JSON.stringify([purpose, ...parts]))
    .digest("hex");
}

/** Compares in a time that tells nothing of either text. */
export function sameSecret(one: string, other: string): boolean {
  return timingSafeEqual(Buffer.from(hash(one)), Buffer.from(hash(other)));
}

/** With no ADMIN_TOKEN set, nothing matches. A secret piped in from a file often ends in a newline. */
export function isAdminToken(env: Env, given: string): boolean {
  const expected = env.ADMIN_TOKEN?.trim();
  return !!expected && sameSecret(given.trim(), expected);
}
