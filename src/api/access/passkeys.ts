import { createRoute } from "@hono/zod-openapi";
import type { Context } from "hono";
import { type Caller, owns } from "../../auth/caller.ts";
import { registrationOptions, verifyNewPasskey } from "../../auth/passkeys.ts";
import { iso } from "../../lifecycle/time.ts";
import * as store from "../../store/passkeys.ts";
import { findActiveUser, type User } from "../../store/users.ts";
import { ApiError, invalid, notFound } from "../errors.ts";
import { auditTarget } from "../guard/audit.ts";
import { authContext } from "../guard/identity.ts";
import { type ApiEnv, createRouter, jsonBody, jsonReply, pageOf, toPage } from "../route.ts";
import { IdParam, NewPasskey, OwnedQuery, Passkey, PasskeyChange, PasskeyOptions } from "../schemas/access.ts";
import { limitBody } from "./limits.ts";
import { listScope, manages } from "./ownership.ts";
import { needsSessionSecret, relyingParty } from "./requirements.ts";

export const passkeys = createRouter();

const MAX_PER_USER = 20;

const common = { tags: ["Passkeys"], "x-access": "viewer" };

const describe = ({ name, email }: store.Passkey) => `${name} of ${email}`;

function presenterFor(caller: Caller): (passkey: store.Passkey) => Passkey {
  return ({ id, name, email, synced, createdAt, lastUsedAt }) => ({
    id,
    name,
    email,
    mine: owns(caller, email),
    synced: !!synced,
    createdAt: iso(createdAt),
    lastUsedAt: iso(lastUsedAt),
  });
}

async function userWithRoom(c: Context<ApiEnv>): Promise<User> {
  const { db, caller } = c.var;
  const user = caller.email && owns(caller, caller.email) && (await findActiveUser(db, caller.email));
  if (!user) throw new ApiError(409, "not_a_user", "A token cannot have a passkey. Sign in as a user to add one.");
  if ((await store.passkeyIdsOf(db, user.email)).length >= MAX_PER_USER) {
    throw new ApiError(409, "too_many", `You have ${MAX_PER_USER} passkeys already. Delete one first.`);
  }
  return user;
}

async function managedPasskey(c: Context<ApiEnv>, id: string): Promise<store.Passkey> {
  const passkey = await store.findPasskey(c.var.db, id);
  if (!passkey || !manages(c.var.caller, passkey.email)) throw notFound("There is no such passkey.");
  return passkey;
}

passkeys.openapi(
  createRoute({
    ...common,
    method: "get",
    path: "/passkeys",
    summary: "List passkeys",
    request: { query: OwnedQuery },
    responses: { 200: jsonReply("Passkeys.", pageOf(Passkey)) },
  }),
  async (c) => {
    const { mine, cursor, limit } = c.req.valid("query");
    const scope = listScope(c.var.caller, mine);
    const rows = scope ? await store.listPasskeys(c.var.db, { ...scope, after: cursor, limit: limit + 1 }) : [];
    return c.json(toPage(rows, limit, ({ id }) => id, presenterFor(c.var.caller)));
  },
);

passkeys.openapi(
  createRoute({
    ...common,
    "x-audit": false,
    middleware: [needsSessionSecret],
    method: "post",
    path: "/passkeys/options",
    summary: "Start adding a passkey",
    responses: { 200: jsonReply("For `navigator.credentials.create`.", PasskeyOptions) },
  }),
  async (c) => c.json(await registrationOptions(authContext(c), relyingParty(c), await userWithRoom(c))),
);

passkeys.openapi(
  createRoute({
    ...common,
    middleware: [limitBody, needsSessionSecret],
    method: "post",
    path: "/passkeys",
    summary: "Add a passkey",
    request: { body: jsonBody(NewPasskey) },
    responses: { 201: jsonReply("The new passkey.", Passkey) },
  }),
  async (c) => {
    const { name, credential } = c.req.valid("json");
    const user = await userWithRoom(c);
    const verdict = await verifyNewPasskey(authContext(c), relyingParty(c), user, credential);
    if (!verdict.ok) throw invalid("credential", `The passkey was not accepted. ${verdict.reason}`);
    const added = await store.insertPasskey(c.var.db, {
      ...verdict.key,
      name,
      email: user.email,
      createdAt: Date.now(),
    });
    if (!added) throw new ApiError(409, "already_exists", "That passkey has been added already.");
    auditTarget(c, describe(added));
    return c.json(presenterFor(c.var.caller)(added), 201);
  },
);

passkeys.openapi(
  createRoute({
    ...common,
    middleware: [limitBody],
    method: "patch",
    path: "/passkeys/{id}",
    summary: "Rename a passkey",
    request: { params: IdParam, body: jsonBody(PasskeyChange) },
    responses: { 200: jsonReply("The passkey.", Passkey) },
  }),
  async (c) => {
    const passkey = { ...(await managedPasskey(c, c.req.valid("param").id)), ...c.req.valid("json") };
    await store.renamePasskey(c.var.db, passkey.id, passkey.name);
    auditTarget(c, describe(passkey));
    return c.json(presenterFor(c.var.caller)(passkey));
  },
);

passkeys.openapi(
  createRoute({
    ...common,
    method: "delete",
    path: "/passkeys/{id}",
    summary: "Delete a passkey",
    request: { params: IdParam },
    responses: { 204: { description: "It no longer signs anyone in." } },
  }),
  async (c) => {
    const passkey = await managedPasskey(c, c.req.valid("param").id);
    await store.deletePasskey(c.var.db, passkey.id);
    auditTarget(c, describe(passkey));
    return c.body(null, 204);
  },
);
