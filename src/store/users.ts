import type { UserRole } from "../auth/roles.ts";
import { type Db, raw, type Statement, sql } from "./db.ts";

export interface User {
  email: string;
  handle: string;
  role: UserRole;
  disabled: 0 | 1;
  createdAt: number;
  lastSignInAt: number | null;
}

const COLUMNS = raw("email, handle, role, disabled, created_at AS createdAt, last_sign_in_at AS lastSignInAt");

export async function hasUsers(db: Db): Promise<boolean> {
  return (await db.first(sql`SELECT 1 FROM users LIMIT 1`)) !== null;
}

export function listUsers(db: Db, after: string | undefined, limit: number): Promise<User[]> {
  return db.all(sql`SELECT ${COLUMNS} FROM users WHERE email > ${after ?? ""} ORDER BY email LIMIT ${limit}`);
}

export function findUser(db: Db, email: string): Promise<User | null> {
  return db.first(sql`SELECT ${COLUMNS} FROM users WHERE email = ${email}`);
}

export async function findActiveUser(db: Db, email: string): Promise<User | null> {
  const user = await findUser(db, email);
  return user?.disabled ? null : user;
}

/** Gives `null` when the address is taken. */
export function insertUser(db: Db, email: string, role: UserRole, now: number): Promise<User | null> {
  return db.first(sql`
    INSERT INTO users (email, handle, role, created_at) VALUES (${email}, ${crypto.randomUUID()}, ${role}, ${now})
    ON CONFLICT DO NOTHING RETURNING ${COLUMNS}`);
}

export function setRole(db: Db, email: string, role: UserRole): Promise<User | null> {
  return db.first(sql`UPDATE users SET role = ${role} WHERE email = ${email} RETURNING ${COLUMNS}`);
}

export function enableUser(db: Db, email: string): Promise<User | null> {
  return db.first(sql`UPDATE users SET disabled = 0 WHERE email = ${email} RETURNING ${COLUMNS}`);
}

/** Sessions and codes go, so that enabling the user again does not bring them back. */
export async function disableUser(db: Db, email: string): Promise<User | null> {
  const [users] = await db.batch<User>([
    sql`UPDATE users SET disabled = 1 WHERE email = ${email} RETURNING ${COLUMNS}`,
    sql`DELETE FROM sessions WHERE email = ${email}`,
    sql`DELETE FROM codes WHERE email = ${email}`,
  ]);
  return users?.[0] ?? null;
}

/** The schema deletes their sessions, codes, passkeys and tokens with them. */
export function deleteUser(db: Db, email: string): Promise<User | null> {
  return db.first(sql`DELETE FROM users WHERE email = ${email} RETURNING ${COLUMNS}`);
}

export function noteSignIn(email: string, now: number): Statement {
  return sql`UPDATE users SET last_sign_in_at = ${now} WHERE email = ${email}`;
}
