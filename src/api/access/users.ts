import { createRoute } from "@hono/zod-openapi";
import type { Caller } from "../../auth/caller.ts";
import { handCode } from "../../auth/codes.ts";
import { iso } from "../../lifecycle/time.ts";
import { deleteSessionsOf } from "../../store/sessions.ts";
import * as store from "../../store/users.ts";
import { ApiError, notFound } from "../errors.ts";
import { auditTarget } from "../guard/audit.ts";
import { authContext } from "../guard/identity.ts";
import { createRouter, jsonBody, jsonReply, PageQuery, pageOf, toPage } from "../route.ts";
import { EmailParam, HandedCode, NewUser, Revoked, User, UserChange } from "../schemas/access.ts";
import { limitBody } from "./limits.ts";
import { needsSessionSecret } from "./requirements.ts";

export const users = createRouter();

const common = { tags: ["Users"], "x-access": "admin" };
const oneUser = { ...common, request: { params: EmailParam } };

function present({ email, role, disabled, createdAt, lastSignInAt }: store.User): User {
  return { email, role, disabled: !!disabled, createdAt: iso(createdAt), lastSignInAt: iso(lastSignInAt) };
}

function found(user: store.User | null): store.User {
  if (!user) throw notFound("There is no user with that address.");
  return user;
}

/** Since nobody can remove their own access, a team is not left without an admin by a slip. */
function refuseSelf(caller: Caller, email: string): void {
  if (caller.email !== email) return;
  throw new ApiError(409, "own_account", "You cannot take away your own access. Ask another admin to do it.");
}

users.openapi(
  createRoute({
    ...common,
    method: "get",
    path: "/users",
    summary: "List users",
    request: { query: PageQuery },
    responses: { 200: jsonReply("Users, by address.", pageOf(User)) },
  }),
  async (c) => {
    const { cursor, limit } = c.req.valid("query");
    return c.json(toPage(await store.listUsers(c.var.db, cursor, limit + 1), limit, ({ email }) => email, present));
  },
);

users.openapi(
  createRoute({
    ...common,
    middleware: [limitBody],
    method: "post",
    path: "/users",
    summary: "Add a user",
    request: { body: jsonBody(NewUser) },
    responses: { 201: jsonReply("The new user. No mail is sent.", User) },
  }),
  async (c) => {
    const { email, role } = c.req.valid("json");
    const user = await store.insertUser(c.var.db, email, role, Date.now());
    if (!user) throw new ApiError(409, "already_exists", `${email} is a user already.`);
    auditTarget(c, `${email} as ${role}`);
    return c.json(present(user), 201);
  },
);

users.openapi(
  createRoute({
    ...common,
    middleware: [limitBody],
    method: "patch",
    path: "/users/{email}",
    summary: "Change a user's role",
    request: { params: EmailParam, body: jsonBody(UserChange) },
    responses: { 200: jsonReply("The user.", User) },
  }),
  async (c) => {
    const { email } = c.req.valid("param");
    const { role } = c.req.valid("json");
    if (role !== "admin") refuseSelf(c.var.caller, email);
    auditTarget(c, `${email} as ${role}`);
    return c.json(present(found(await store.setRole(c.var.db, email, role))));
  },
);

users.openapi(
  createRoute({
    ...oneUser,
    method: "delete",
    path: "/users/{email}",
    summary: "Delete a user",
    responses: { 204: { description: "Their sessions, passkeys and API tokens are deleted too." } },
  }),
  async (c) => {
    const { email } = c.req.valid("param");
    refuseSelf(c.var.caller, email);
    found(await store.deleteUser(c.var.db, email));
    return c.body(null, 204);
  },
);

users.openapi(
  createRoute({
    ...oneUser,
    method: "post",
    path: "/users/{email}/disable",
    summary: "Disable a user",
    responses: { 200: jsonReply("Their sessions have ended, and their passkeys and API tokens are suspended.", User) },
  }),
  async (c) => {
    const { email } = c.req.valid("param");
    refuseSelf(c.var.caller, email);
    return c.json(present(found(await store.disableUser(c.var.db, email))));
  },
);

users.openapi(
  createRoute({
    ...oneUser,
    method: "post",
    path: "/users/{email}/enable",
    summary: "Enable a user",
    responses: { 200: jsonReply("The user.", User) },
  }),
  async (c) => c.json(present(found(await store.enableUser(c.var.db, c.req.valid("param").email)))),
);

users.openapi(
  createRoute({
    ...oneUser,
    method: "post",
    path: "/users/{email}/sessions/revoke-all",
    summary: "Revoke all of a user's sessions",
    responses: { 200: jsonReply("How many have ended.", Revoked) },
  }),
  async (c) => {
    const { email } = found(await store.findUser(c.var.db, c.req.valid("param").email));
    return c.json({ revoked: await deleteSessionsOf(c.var.db, email, Date.now()) });
  },
);

users.openapi(
  createRoute({
    ...oneUser,
    middleware: [needsSessionSecret],
    method: "post",
    path: "/users/{email}/code",
    summary: "Make a one-time code for a user",
    responses: { 201: jsonReply("A code to pass on, shown this once. It replaces the last one.", HandedCode) },
  }),
  async (c) => {
    const { email, disabled } = found(await store.findUser(c.var.db, c.req.valid("param").email));
    if (disabled) throw new ApiError(409, "disabled", `${email} is disabled. Enable them first.`);
    const { code, expiresAt } = await handCode(authContext(c), email);
    return c.json({ code, expiresAt: iso(expiresAt) }, 201);
  },
);
