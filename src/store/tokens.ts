import type { Role, UserRole } from "../auth/roles.ts";
import { allOf, type Db, raw, sql } from "./db.ts";

export interface Token {
  id: string;
  name: string;
  role: Role;
  tag: string | null;
  /** The user who made it. `null` when the admin token did. */
  owner: string | null;
  createdAt: number;
  expiresAt: number | null;
  lastUsedAt: number | null;
}

const COLUMNS = raw(
  "id, name, tokens.role, tag, owner, tokens.created_at AS createdAt, expires_at AS expiresAt, last_used_at AS lastUsedAt",
);

export async function insertToken(db: Db, token: Token, hash: string): Promise<void> {
  const { id, name, role, tag, owner, createdAt, expiresAt } = token;
  await db.all(sql`
    INSERT INTO tokens (id, hash, name, role, tag, owner, created_at, expires_at)
    VALUES (${id}, ${hash}, ${name}, ${role}, ${tag}, ${owner}, ${createdAt}, ${expiresAt})`);
}

/** Finds it only while it has not expired and its owner is not disabled. */
export function findToken(
  db: Db,
  id: string,
  hash: string,
  now: number,
): Promise<(Token & { ownerRole: UserRole | null }) | null> {
  return db.first(sql`
    SELECT ${COLUMNS}, users.role AS ownerRole FROM tokens LEFT JOIN users ON email = owner
    WHERE id = ${id} AND hash = ${hash} AND (expires_at IS NULL OR expires_at > ${now})
      AND (owner IS NULL OR disabled = 0)`);
}

/** Newest first. */
export function listTokens(db: Db, before: string | undefined, limit: number): Promise<Token[]> {
  const wanted = allOf([!!before && sql`id < ${before}`]);
  return db.all(sql`SELECT ${COLUMNS} FROM tokens WHERE ${wanted} ORDER BY id DESC LIMIT ${limit}`);
}

export async function noteTokenUse(db: Db, id: string, now: number): Promise<void> {
  await db.all(sql`UPDATE tokens SET last_used_at = ${now} WHERE id = ${id}`);
}

export function deleteToken(db: Db, id: string): Promise<Token | null> {
  return db.first(sql`DELETE FROM tokens WHERE id = ${id} RETURNING ${COLUMNS}`);
}
