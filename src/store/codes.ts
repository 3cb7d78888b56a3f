// Strangers can reach this file, so every limit is a condition in the SQL: past it nothing is written, and no race
// gets round it.
import { dayOf } from "../lifecycle/time.ts";
import { type Db, sql } from "./db.ts";

const TRIES = 5;
/** Bounds the guesses at one address. */
const UNUSED_PER_ADDRESS_A_DAY = 5;
/** Bounds the rows written, and leaves most of a free mail allowance (100 a day at Resend) to alerts. */
const UNUSED_A_DAY = 40;

interface Code {
  email: string;
  hash: string;
  expiresAt: number;
}

/** Replaces the user's last code. Gives `false` when there is no such active user, or a daily limit is reached. */
export async function saveEmailCode(db: Db, { email, hash, expiresAt }: Code, now: number): Promise<boolean> {
  const day = dayOf(now);
  const [saved] = await db.batch([
    sql`
      INSERT INTO codes (email, kind, hash, expires_at, day, issued)
      SELECT email, 'emailCode', ${hash}, ${expiresAt}, ${day}, 1 FROM users
      WHERE email = ${email} AND disabled = 0
        AND NOT EXISTS (SELECT 1 FROM code_days WHERE day = ${day} AND unused >= ${UNUSED_A_DAY})
      ON CONFLICT DO UPDATE SET hash = excluded.hash, expires_at = excluded.expires_at, tries = 0,
        issued = iif(day = excluded.day, issued + 1, 1), day = excluded.day
      WHERE day <> excluded.day OR issued < ${UNUSED_PER_ADDRESS_A_DAY}
      RETURNING 1`,
    sql`INSERT INTO code_days SELECT ${day}, 1 WHERE changes() = 1 ON CONFLICT DO UPDATE SET unused = unused + 1`,
  ]);
  return saved?.length === 1;
}

/** Uses up the code if `hash` is its hash, and one of its tries if not. */
export async function takeEmailCode(db: Db, email: string, hash: string, now: number): Promise<boolean> {
  const open = sql`email = ${email} AND kind = 'emailCode' AND expires_at > ${now} AND tries < ${TRIES}`;
  const [taken] = await db.batch([
    sql`DELETE FROM codes WHERE ${open} AND hash = ${hash} RETURNING 1`,
    sql`UPDATE code_days SET unused = unused - 1 WHERE day = ${dayOf(now)} AND unused > 0 AND changes() = 1`,
    sql`UPDATE codes SET tries = tries + 1 WHERE ${open}`,
  ]);
  return taken?.length === 1;
}

export async function saveHandedCode(db: Db, { email, hash, expiresAt }: Code): Promise<void> {
  await db.all(sql`
    INSERT OR REPLACE INTO codes (email, kind, hash, expires_at) VALUES (${email}, 'handedCode', ${hash}, ${expiresAt})`);
}

export async function takeHandedCode(db: Db, email: string, hash: string, now: number): Promise<boolean> {
  const taken = await db.first(sql`
    DELETE FROM codes WHERE email = ${email} AND kind = 'handedCode' AND expires_at > ${now} AND hash = ${hash}
    RETURNING 1`);
  return taken !== null;
}
