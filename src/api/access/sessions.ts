import { createRoute } from "@hono/zod-openapi";
import { ADMIN_TOKEN_CALLER, type Caller, owns } from "../../auth/caller.ts";
import { adminTokenMark } from "../../auth/sessions.ts";
import { iso } from "../../lifecycle/time.ts";
import * as store from "../../store/sessions.ts";
import { notFound } from "../errors.ts";
import { auditTarget } from "../guard/audit.ts";
import { clearSessionCookie } from "../guard/cookie.ts";
import { createRouter, jsonReply, pageOf, toPage } from "../route.ts";
import { IdParam, OwnedQuery, Revoked, Session } from "../schemas/access.ts";
import { listScope, manages } from "./ownership.ts";

export const sessions = createRouter();

const common = { tags: ["Sessions"], "x-access": "viewer" };

function presenterFor(caller: Caller): (session: store.Session) => Session {
  return (session) => ({
    ...session,
    mine: owns(caller, session.email),
    current: session.id === caller.session?.id,
    createdAt: iso(session.createdAt),
    expiresAt: iso(session.expiresAt),
  });
}

sessions.openapi(
  createRoute({
    ...common,
    method: "get",
    path: "/sessions",
    summary: "List sessions",
    request: { query: OwnedQuery },
    responses: { 200: jsonReply("Open sessions, newest first.", pageOf(Session)) },
  }),
  async (c) => {
    const { db, caller } = c.var;
    const { mine, cursor, limit } = c.req.valid("query");
    const scope = listScope(caller, mine);
    const live = { now: Date.now(), tokenMark: adminTokenMark(c.env) };
    const rows = scope ? await store.listSessions(db, live, { ...scope, before: cursor, limit: limit + 1 }) : [];
    return c.json(toPage(rows, limit, ({ id }) => id, presenterFor(caller)));
  },
);

sessions.openapi(
  createRoute({
    ...common,
    method: "post",
    path: "/sessions/revoke-all",
    summary: "Sign out everywhere",
    responses: { 200: jsonReply("All of the caller's sessions have ended, this one too.", Revoked) },
  }),
  async (c) => {
    const { db, caller } = c.var;
    const revoked = owns(caller, caller.email) ? await store.deleteSessionsOf(db, caller.email, Date.now()) : 0;
    clearSessionCookie(c);
    return c.json({ revoked });
  },
);

sessions.openapi(
  createRoute({
    ...common,
    method: "delete",
    path: "/sessions/{id}",
    summary: "Revoke a session",
    request: { params: IdParam },
    responses: { 204: { description: "The session has ended." } },
  }),
  async (c) => {
    const session = await store.sessionById(c.var.db, c.req.valid("param").id);
    if (!session || !manages(c.var.caller, session.email)) throw notFound("There is no such session.");
    await store.deleteSession(c.var.db, session.id);
    auditTarget(c, `${session.email ?? ADMIN_TOKEN_CALLER.name} (${session.id})`);
    return c.body(null, 204);
  },
);
