import { HOUR } from "../lifecycle/time.ts";
import { findToken, insertToken, noteTokenUse, type Token } from "../store/tokens.ts";
import type { AuthContext, Caller } from "./caller.ts";
import { lesserRole } from "./roles.ts";
import { hash, newCredential, readCredential } from "./secrets.ts";

const PREFIX = "dw";

/** A token that is polled every few seconds must not write a row each time. */
const LAST_USE_PRECISION = HOUR;

export async function issueToken(
  { db, now }: AuthContext,
  wanted: Pick<Token, "name" | "role" | "tag" | "owner" | "expiresAt">,
): Promise<{ token: Token; secret: string }> {
  const { id, text } = newCredential(PREFIX, now);
  const token = { ...wanted, id, createdAt: now, lastUsedAt: null };
  await insertToken(db, token, hash(text));
  return { token, secret: text };
}

/** A token never does more than its owner may. With `inUrl`, only one that was issued as a feed token counts. */
export async function callerOfToken(
  { db, now }: AuthContext,
  text: string,
  { inUrl }: { inUrl: boolean },
): Promise<Caller | null> {
  const credential = readCredential(PREFIX, text);
  const token = credential && (await findToken(db, credential.id, hash(text), now));
  if (!token || (inUrl && token.role !== "feed")) return null;
  if (token.lastUsedAt === null || now - token.lastUsedAt >= LAST_USE_PRECISION) {
    // Reading goes on when the day's writes are used up.
    await noteTokenUse(db, token.id, now).catch(() => {});
  }
  return {
    name: `token ${token.name} (${token.id})`,
    role: lesserRole(token.role, token.ownerRole ?? "admin"),
    method: "apiToken",
    email: token.owner,
    session: null,
    onlyTag: token.tag ?? undefined,
  };
}
