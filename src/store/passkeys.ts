import { allOf, type Db, raw, sql } from "./db.ts";

export interface Passkey {
  id: string;
  email: string;
  name: string;
  /** COSE, in base64url. */
  publicKey: string;
  counter: number;
  synced: boolean | 0 | 1;
  createdAt: number;
  lastUsedAt: number | null;
}

const COLUMNS = raw(
  "id, email, name, public_key AS publicKey, counter, synced, created_at AS createdAt, last_used_at AS lastUsedAt",
);

export function findPasskey(db: Db, id: string): Promise<Passkey | null> {
  return db.first(sql`SELECT ${COLUMNS} FROM passkeys WHERE id = ${id}`);
}

/** With no `email`, everyone's. */
export function listPasskeys(
  db: Db,
  { email, after, limit }: { email?: string | null; after?: string; limit: number },
): Promise<Passkey[]> {
  const wanted = allOf([email !== undefined && sql`email IS ${email}`, !!after && sql`id > ${after}`]);
  return db.all(sql`SELECT ${COLUMNS} FROM passkeys WHERE ${wanted} ORDER BY id LIMIT ${limit}`);
}

export async function passkeyIdsOf(db: Db, email: string): Promise<string[]> {
  return (await db.all<{ id: string }>(sql`SELECT id FROM passkeys WHERE email = ${email}`)).map(({ id }) => id);
}

/** Gives `null` when the id is taken: the browser chooses it, and must not be able to replace another user's key. */
export function insertPasskey(db: Db, passkey: Omit<Passkey, "lastUsedAt">): Promise<Passkey | null> {
  const { id, email, name, publicKey, counter, synced, createdAt } = passkey;
  return db.first(sql`
    INSERT INTO passkeys (id, email, name, public_key, counter, synced, created_at)
    VALUES (${id}, ${email}, ${name}, ${publicKey}, ${counter}, ${synced}, ${createdAt})
    ON CONFLICT DO NOTHING RETURNING ${COLUMNS}`);
}

export async function notePasskeyUse(db: Db, id: string, counter: number, now: number): Promise<void> {
  await db.all(sql`UPDATE passkeys SET counter = max(counter, ${counter}), last_used_at = ${now} WHERE id = ${id}`);
}

export async function renamePasskey(db: Db, id: string, name: string): Promise<void> {
  await db.all(sql`UPDATE passkeys SET name = ${name} WHERE id = ${id}`);
}

export async function deletePasskey(db: Db, id: string): Promise<void> {
  await db.all(sql`DELETE FROM passkeys WHERE id = ${id}`);
}
