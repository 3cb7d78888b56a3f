import { createRoute } from "@hono/zod-openapi";
import type { Caller } from "../../auth/caller.ts";
import { iso } from "../../lifecycle/time.ts";
import { deleteSession } from "../../store/sessions.ts";
import { clearSessionCookie } from "../guard/cookie.ts";
import { createRouter, jsonReply } from "../route.ts";
import { Me } from "../schemas/access.ts";

export const me = createRouter();

const common = { tags: ["Sign-in"], "x-access": "viewer" };

export function presentCaller({ name, email, role, method, session }: Caller): Me {
  return {
    name,
    email: method === "apiToken" ? null : email,
    role,
    method,
    expiresAt: iso(session?.expiresAt ?? null),
  };
}

me.openapi(
  createRoute({
    ...common,
    method: "get",
    path: "/auth/me",
    summary: "Say who is calling",
    responses: { 200: jsonReply("The caller.", Me) },
  }),
  (c) => c.json(presentCaller(c.var.caller)),
);

me.openapi(
  createRoute({
    ...common,
    method: "post",
    path: "/auth/sign-out",
    summary: "Sign out",
    description: "Cloudflare Access keeps its own session, which ends at `/cdn-cgi/access/logout`.",
    responses: { 204: { description: "The session has ended." } },
  }),
  async (c) => {
    const { session } = c.var.caller;
    if (session) await deleteSession(c.var.db, session.id);
    clearSessionCookie(c);
    return c.body(null, 204);
  },
);
