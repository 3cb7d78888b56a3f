import { createRoute } from "@hono/zod-openapi";
import type { Context } from "hono";
import { canSendMail } from "../../alerts/mail.ts";
import { ADMIN_TOKEN_CALLER, clientOf } from "../../auth/caller.ts";
import { accessApplication } from "../../auth/cloudflare-access.ts";
import { mailCode, proveByCode } from "../../auth/codes.ts";
import { proveByPasskey, relyingPartyAt, signInOptions } from "../../auth/passkeys.ts";
import { isAdminToken } from "../../auth/secrets.ts";
import { openSession, type Proven } from "../../auth/sessions.ts";
import { readSettings } from "../../store/settings.ts";
import { hasUsers } from "../../store/users.ts";
import { ApiError } from "../errors.ts";
import { setSessionCookie } from "../guard/cookie.ts";
import { authContext } from "../guard/identity.ts";
import { type ApiEnv, createRouter, jsonBody, jsonReply } from "../route.ts";
import {
  CodeRequest,
  CodeRequested,
  CodeSignIn,
  Me,
  PasskeyOptions,
  PasskeySignIn,
  SignInMethods,
  TokenSignIn,
} from "../schemas/access.ts";
import { countClient, countEmail, limitBody, limitClient } from "./limits.ts";
import { presentCaller } from "./me.ts";
import { needsSessionSecret, relyingParty } from "./requirements.ts";

export const signIn = createRouter();

const open = { tags: ["Sign-in"], "x-access": "public", security: [] };
const limited = { ...open, middleware: [limitClient, limitBody, needsSessionSecret] };
const signedIn = { 200: jsonReply("Signed in. The reply sets the session cookie.", Me) };

async function startSession(c: Context<ApiEnv>, proven: Proven | null, refusal: string): Promise<Me> {
  const client = clientOf(c.req.raw);
  if (!proven) {
    // A failure goes to the Worker's log and not the audit log, whose rows a stranger could otherwise write.
    console.warn(JSON.stringify({ log: "signInRefused", path: c.req.path, ...client }));
    throw new ApiError(401, "sign_in_failed", refusal);
  }
  const { caller, cookie } = await openSession(authContext(c), proven, client);
  setSessionCookie(c, cookie);
  c.set("caller", caller);
  return presentCaller(caller);
}

signIn.openapi(
  createRoute({
    ...open,
    method: "get",
    path: "/login",
    summary: "Show the sign-in page",
    responses: { 200: { description: "The dashboard.", content: { "text/html": { schema: { type: "string" } } } } },
  }),
  (c) => {
    if (!c.env.ASSETS) throw new ApiError(503, "not_configured", "The dashboard was not deployed with this Worker.");
    return c.env.ASSETS.fetch(new URL("/", c.req.url));
  },
);

signIn.openapi(
  createRoute({
    ...open,
    middleware: [limitClient],
    method: "get",
    path: "/auth/methods",
    summary: "List the ways to sign in",
    responses: { 200: jsonReply("What is set up.", SignInMethods) },
  }),
  async (c) => {
    const [anyUsers, settings] = await Promise.all([hasUsers(c.var.db), readSettings(c.var.db, c.env)]);
    return c.json({
      hasUsers: anyUsers,
      adminToken: !!c.env.ADMIN_TOKEN?.trim(),
      email: canSendMail(c.env, settings),
      passkey: relyingPartyAt(c.env, c.req.url) !== null,
      access: accessApplication(c.env) !== null,
    });
  },
);

signIn.openapi(
  createRoute({
    ...open,
    middleware: [limitBody, needsSessionSecret],
    method: "post",
    path: "/auth/token",
    summary: "Sign in with the admin token",
    request: { body: jsonBody(TokenSignIn) },
    responses: signedIn,
  }),
  async (c) => {
    const proven = isAdminToken(c.env, c.req.valid("json").token) ? ADMIN_TOKEN_CALLER : null;
    // Only failures are limited: the right token gets in even from an address that a flood shares.
    if (!proven) countClient(c);
    return c.json(await startSession(c, proven, "That is not the admin token."));
  },
);

signIn.openapi(
  createRoute({
    ...limited,
    method: "post",
    path: "/auth/code",
    summary: "Ask for a code by email",
    request: { body: jsonBody(CodeRequest) },
    responses: { 202: jsonReply("The same for every address.", CodeRequested) },
  }),
  async (c) => {
    const { email } = c.req.valid("json");
    countEmail(c, email);
    const settings = await readSettings(c.var.db, c.env);
    if (!canSendMail(c.env, settings)) {
      throw new ApiError(409, "email_unavailable", "No email sender is set up. Ask an admin for a one-time code.");
    }
    // The address is looked up after the reply, whose timing therefore tells nothing.
    c.executionCtx.waitUntil(mailCode(authContext(c), settings, email));
    return c.json({ message: "If that address belongs to a user, a code is on its way." }, 202);
  },
);

signIn.openapi(
  createRoute({
    ...limited,
    method: "post",
    path: "/auth/code/verify",
    summary: "Sign in with a code",
    request: { body: jsonBody(CodeSignIn) },
    responses: signedIn,
  }),
  async (c) => {
    const { email, code } = c.req.valid("json");
    const proven = await proveByCode(authContext(c), email, code);
    // D1 counts the tries at a mailed code. Limiting the right code too would let a stranger block an admin's code.
    if (!proven) countEmail(c, email);
    return c.json(
      await startSession(c, proven, "That code is wrong, used or expired. Check it, or ask for a new one."),
    );
  },
);

signIn.openapi(
  createRoute({
    ...limited,
    method: "post",
    path: "/auth/passkey/options",
    summary: "Start signing in with a passkey",
    responses: { 200: jsonReply("For `navigator.credentials.get`.", PasskeyOptions) },
  }),
  async (c) => c.json(await signInOptions(authContext(c), relyingParty(c))),
);

signIn.openapi(
  createRoute({
    ...limited,
    method: "post",
    path: "/auth/passkey",
    summary: "Sign in with a passkey",
    request: { body: jsonBody(PasskeySignIn) },
    responses: signedIn,
  }),
  async (c) => {
    const proven = await proveByPasskey(authContext(c), relyingParty(c), c.req.valid("json").credential);
    return c.json(await startSession(c, proven, "That passkey was not accepted. Try again, or sign in with a code."));
  },
);
