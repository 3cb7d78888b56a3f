import type { SessionMethod } from "../auth/caller.ts";
import type { UserRole } from "../auth/roles.ts";
import { HOUR } from "../lifecycle/time.ts";
import { allOf, type Db, raw, type Statement, sql } from "./db.ts";

export const SESSION_LIFETIME = 12 * HOUR;

export interface Session {
  id: string;
  /** `null` when the admin token opened it. */
  email: string | null;
  method: SessionMethod;
  address: string | null;
  browser: string | null;
  createdAt: number;
  expiresAt: number;
}

/** What decides whether a session still counts: the time, and the mark of today's admin token. */
export interface Live {
  now: number;
  tokenMark: string | null;
}

const COLUMNS = raw("id, email, method, address, browser, created_at AS createdAt, expires_at AS expiresAt");

function isLive({ now, tokenMark }: Live): Statement {
  return sql`expires_at > ${now} AND (token_mark IS NULL OR token_mark = ${tokenMark})`;
}

export function insertSession(session: Session, secrets: { hash: string; tokenMark: string | null }): Statement {
  const { id, email, method, address, browser, createdAt, expiresAt } = session;
  return sql`
    INSERT INTO sessions (id, hash, email, token_mark, method, address, browser, created_at, expires_at)
    VALUES (${id}, ${secrets.hash}, ${email}, ${secrets.tokenMark}, ${method}, ${address}, ${browser},
      ${createdAt}, ${expiresAt})`;
}

type Found = Pick<Session, "method" | "expiresAt"> & ({ email: null } | { email: string; role: UserRole });

export function findSession(db: Db, id: string, hash: string, live: Live): Promise<Found | null> {
  return db.first(sql`
    SELECT email, role, method, expires_at AS expiresAt FROM sessions LEFT JOIN users USING (email)
    WHERE id = ${id} AND hash = ${hash} AND ${isLive(live)} AND (email IS NULL OR disabled = 0)`);
}

/** Newest first. With no `email`, everyone's. */
export function listSessions(
  db: Db,
  live: Live,
  { email, before, limit }: { email?: string | null; before?: string; limit: number },
): Promise<Session[]> {
  const wanted = allOf([isLive(live), email !== undefined && sql`email IS ${email}`, !!before && sql`id < ${before}`]);
  return db.all(sql`SELECT ${COLUMNS} FROM sessions WHERE ${wanted} ORDER BY id DESC LIMIT ${limit}`);
}

export function sessionById(db: Db, id: string): Promise<Session | null> {
  return db.first(sql`SELECT ${COLUMNS} FROM sessions WHERE id = ${id}`);
}

export async function deleteSession(db: Db, id: string): Promise<void> {
  await db.all(sql`DELETE FROM sessions WHERE id = ${id}`);
}

/** Gives the number that had not expired. */
export async function deleteSessionsOf(db: Db, email: string | null, now: number): Promise<number> {
  return (await db.all(sql`DELETE FROM sessions WHERE email IS ${email} AND expires_at > ${now} RETURNING 1`)).length;
}
