import type { Env } from "../env.ts";
import { findSession, insertSession, SESSION_LIFETIME } from "../store/sessions.ts";
import { noteSignIn } from "../store/users.ts";
import {
  ADMIN_TOKEN_CALLER,
  type AuthContext,
  type Caller,
  type Client,
  type SessionMethod,
  userCaller,
} from "./caller.ts";
import { keyedHash, newCredential, readCredential } from "./secrets.ts";

const PREFIX = "dws";

/** Someone who has just proved who they are, and has no session yet. */
export type Proven = Caller & { method: SessionMethod };

/** Ties a session to the admin token that opened it, so that rotating the token ends the session. */
export function adminTokenMark(env: Env): string | null {
  return env.ADMIN_TOKEN && env.SESSION_SECRET ? keyedHash(env, "admin token", env.ADMIN_TOKEN) : null;
}

export async function openSession(
  { db, env, now }: AuthContext,
  proven: Proven,
  client: Client,
): Promise<{ caller: Caller; cookie: string }> {
  const { id, text } = newCredential(PREFIX, now);
  const { email, method } = proven;
  const expiresAt = now + SESSION_LIFETIME;
  const secrets = { hash: keyedHash(env, "session", text), tokenMark: email === null ? adminTokenMark(env) : null };
  await db.batch([
    insertSession({ id, email, method, ...client, createdAt: now, expiresAt }, secrets),
    ...(email === null ? [] : [noteSignIn(email, now)]),
  ]);
  return { caller: { ...proven, session: { id, expiresAt } }, cookie: text };
}

/** The role is read afresh with each request, so a change to the user applies at once. */
export async function callerOfSession({ db, env, now }: AuthContext, cookie: string): Promise<Caller | null> {
  const credential = readCredential(PREFIX, cookie);
  if (!credential || !env.SESSION_SECRET) return null;
  const live = { now, tokenMark: adminTokenMark(env) };
  const found = await findSession(db, credential.id, keyedHash(env, "session", cookie), live);
  if (!found) return null;
  const caller = found.email === null ? ADMIN_TOKEN_CALLER : userCaller(found, found.method);
  return { ...caller, session: { id: credential.id, expiresAt: found.expiresAt } };
}
