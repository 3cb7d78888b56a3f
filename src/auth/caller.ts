import type { Env } from "../env.ts";
import type { Db } from "../store/db.ts";
import type { Role, UserRole } from "./roles.ts";

export const SESSION_METHODS = ["adminToken", "emailCode", "handedCode", "passkey"] as const;
export const METHODS = [...SESSION_METHODS, "apiToken", "access"] as const;

export type SessionMethod = (typeof SESSION_METHODS)[number];
/** How a caller proved who they are. */
export type Method = (typeof METHODS)[number];

/** Whoever is behind a request. */
export interface Caller {
  /** What the audit log calls them. */
  name: string;
  role: Role;
  method: Method;
  /** The user, or an API token's owner. `null` for the admin token and the tokens made with it. */
  email: string | null;
  session: { id: string; expiresAt: number } | null;
  /** A feed token that was made for one client opens that tag's calendar and nothing else. */
  onlyTag?: string;
}

/** Where a request came from. */
export interface Client {
  address: string | null;
  browser: string | null;
}

export interface AuthContext {
  db: Db;
  env: Env;
  now: number;
}

export const ADMIN_TOKEN_CALLER = {
  name: "admin token",
  role: "admin",
  method: "adminToken",
  email: null,
  session: null,
} as const satisfies Caller;

export function userCaller<How extends Method>(
  { email, role }: { email: string; role: UserRole },
  method: How,
): Caller & { method: How } {
  return { name: email, role, method, email, session: null };
}

/** Whether a session or passkey of `email` is the caller's own. An API token has none, not even its owner's. */
export function owns(caller: Caller, email: string | null): boolean {
  return caller.method !== "apiToken" && caller.email === email;
}

export function clientOf({ headers }: Request): Client {
  return {
    // Cloudflare sets this header itself, whatever the client sent.
    address: headers.get("cf-connecting-ip")?.slice(0, 45) ?? null,
    browser: headers.get("user-agent")?.slice(0, 300) ?? null,
  };
}
