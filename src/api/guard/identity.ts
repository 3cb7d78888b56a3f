import type { Context } from "hono";
import { ADMIN_TOKEN_CALLER, type AuthContext, type Caller, clientOf } from "../../auth/caller.ts";
import { callerOfAccess } from "../../auth/cloudflare-access.ts";
import type { Access } from "../../auth/roles.ts";
import { isAdminToken } from "../../auth/secrets.ts";
import { callerOfSession } from "../../auth/sessions.ts";
import { callerOfToken } from "../../auth/tokens.ts";
import type { ApiEnv } from "../route.ts";
import { readSessionCookie } from "./cookie.ts";

declare module "hono" {
  interface ContextVariableMap {
    /** Set by the guard. A public route has none, until it signs someone in. */
    caller: Caller;
  }
}

export function authContext(c: Context<ApiEnv>): AuthContext {
  return { db: c.var.db, env: c.env, now: Date.now() };
}

/** A token that was sent on purpose decides alone: a wrong one does not fall back on the browser's cookie. */
export async function identify(c: Context<ApiEnv>, access: Access): Promise<Caller | null> {
  const context = authContext(c);
  const bearer = c.req.header("authorization")?.match(/^Bearer\s+(\S.*)$/i)?.[1];
  if (bearer) {
    return isAdminToken(c.env, bearer) ? ADMIN_TOKEN_CALLER : callerOfToken(context, bearer, { inUrl: false });
  }

  const inUrl = access === "feed" && c.req.query("token");
  if (inUrl) return callerOfToken(context, inUrl, { inUrl: true });

  const cookie = readSessionCookie(c);
  const signedIn = cookie && (await callerOfSession(context, cookie));
  if (signedIn) return signedIn;

  const jwt = c.req.header("cf-access-jwt-assertion");
  return jwt ? callerOfAccess(context, jwt, clientOf(c.req.raw)) : null;
}
