import { createRoute } from "@hono/zod-openapi";
import { issueToken } from "../../auth/tokens.ts";
import { iso } from "../../lifecycle/time.ts";
import * as store from "../../store/tokens.ts";
import { invalid, notFound } from "../errors.ts";
import { auditTarget } from "../guard/audit.ts";
import { authContext } from "../guard/identity.ts";
import { createRouter, jsonBody, jsonReply, PageQuery, pageOf, toPage } from "../route.ts";
import { IdParam, IssuedToken, NewToken, Token } from "../schemas/access.ts";
import { limitBody } from "./limits.ts";

export const tokens = createRouter();

const common = { tags: ["API tokens"], "x-access": "admin" };

const describe = ({ name, id, role }: store.Token) => `${name} (${id}) as ${role}`;

function present({ createdAt, expiresAt, lastUsedAt, ...token }: store.Token): Token {
  return { ...token, createdAt: iso(createdAt), expiresAt: iso(expiresAt), lastUsedAt: iso(lastUsedAt) };
}

tokens.openapi(
  createRoute({
    ...common,
    method: "get",
    path: "/tokens",
    summary: "List API tokens",
    request: { query: PageQuery },
    responses: { 200: jsonReply("Tokens, newest first, without their secrets.", pageOf(Token)) },
  }),
  async (c) => {
    const { cursor, limit } = c.req.valid("query");
    return c.json(toPage(await store.listTokens(c.var.db, cursor, limit + 1), limit, ({ id }) => id, present));
  },
);

tokens.openapi(
  createRoute({
    ...common,
    middleware: [limitBody],
    method: "post",
    path: "/tokens",
    summary: "Make an API token",
    request: { body: jsonBody(NewToken) },
    responses: { 201: jsonReply("The token, with its secret.", IssuedToken) },
  }),
  async (c) => {
    const wanted = c.req.valid("json");
    const expiresAt = wanted.expiresAt === null ? null : Date.parse(wanted.expiresAt);
    if (expiresAt !== null && expiresAt <= Date.now()) throw invalid("expiresAt", "The expiry must be in the future.");
    const { token, secret } = await issueToken(authContext(c), { ...wanted, expiresAt, owner: c.var.caller.email });
    auditTarget(c, describe(token));
    return c.json({ ...present(token), token: secret }, 201);
  },
);

tokens.openapi(
  createRoute({
    ...common,
    method: "delete",
    path: "/tokens/{id}",
    summary: "Revoke an API token",
    request: { params: IdParam },
    responses: { 204: { description: "It is refused from the next request on." } },
  }),
  async (c) => {
    const token = await store.deleteToken(c.var.db, c.req.valid("param").id);
    if (!token) throw notFound("There is no such token.");
    auditTarget(c, describe(token));
    return c.body(null, 204);
  },
);
