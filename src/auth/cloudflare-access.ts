import { createRemoteJWKSet, customFetch, errors, type JWTVerifyGetKey, jwtVerify } from "jose";
import type { Env } from "../env.ts";
import { HOUR, MINUTE, SECOND } from "../lifecycle/time.ts";
import { createOutbound, textOf } from "../net/outbound.ts";
import { insertAuditEntry } from "../store/audit.ts";
import { spendProof } from "../store/spent-proofs.ts";
import { findActiveUser, noteSignIn } from "../store/users.ts";
import { type AuthContext, type Caller, type Client, userCaller } from "./caller.ts";
import { hash } from "./secrets.ts";

interface Application {
  issuer: string;
  audience: string;
}

interface Claims {
  email: string;
  expiresAt: number;
}

/** Access is on when both variables are set. The team may be written as its name, its host or its URL. */
export function accessApplication(env: Env): Application | null {
  const team = env.ACCESS_TEAM_DOMAIN?.trim()
    .toLowerCase()
    .replace(/^https:\/\/|\/+$/g, "");
  const audience = env.ACCESS_AUDIENCE?.trim();
  if (!team || !audience) return null;
  return { issuer: `https://${team.includes(".") ? team : `${team}.cloudflareaccess.com`}`, audience };
}

const keySets = new Map<string, JWTVerifyGetKey>();

async function fetchKeys(url: string): Promise<Response> {
  const reply = await createOutbound().fetch(url);
  if (reply.ok && reply.status === 200) return new Response(textOf(reply));
  throw new Error(`The keys at ${url} could not be fetched: ${reply.ok ? reply.status : reply.failure}.`);
}

/** A token that names an unknown key has the keys fetched again, but at most once a minute. */
function keysOf(issuer: string): JWTVerifyGetKey {
  const options = { cacheMaxAge: HOUR, cooldownDuration: MINUTE, [customFetch]: fetchKeys };
  const keys = keySets.get(issuer) ?? createRemoteJWKSet(new URL("/cdn-cgi/access/certs", issuer), options);
  keySets.set(issuer, keys);
  return keys;
}

async function verify(jwt: string, application: Application, now: number): Promise<Claims | null> {
  try {
    const checks = { ...application, algorithms: ["RS256"], currentDate: new Date(now) };
    const { email, exp } = (await jwtVerify(jwt, keysOf(application.issuer), checks)).payload;
    return typeof email === "string" && exp ? { email: email.toLowerCase(), expiresAt: exp * SECOND } : null;
  } catch (error) {
    const level = error instanceof errors.JOSEError ? "warn" : "error";
    console[level](JSON.stringify({ log: "accessRefused", message: String(error) }));
    return null;
  }
}

/** Audits the first request that is made with each token. */
async function noteArrival({ db, now }: AuthContext, jwt: string, claims: Claims, client: Client): Promise<void> {
  // A signature has several spellings in base64, so only the signed part names the token.
  if (!(await spendProof(db, hash(jwt.slice(0, jwt.lastIndexOf("."))), claims.expiresAt))) return;
  const signIn = { action: "Access sign-in", summary: "Sign in through Cloudflare Access", target: null };
  await db.batch([
    insertAuditEntry({ at: now, actor: claims.email, method: "access", ...signIn, ...client }),
    noteSignIn(claims.email, now),
  ]);
}

/** Access keeps the session, so we open none: its token is verified on each request. */
export async function callerOfAccess(context: AuthContext, jwt: string, client: Client): Promise<Caller | null> {
  const application = accessApplication(context.env);
  const claims = application && (await verify(jwt, application, context.now));
  const user = claims && (await findActiveUser(context.db, claims.email));
  if (!user) return null;
  // Reading goes on when the day's writes are used up.
  await noteArrival(context, jwt, claims, client).catch((error: Error) => {
    console.error(JSON.stringify({ log: "auditFailed", message: error.message, actor: user.email }));
  });
  return userCaller(user, "access");
}
