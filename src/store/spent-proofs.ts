import { type Db, sql } from "./db.ts";

/** Gives `true` the first time only, even in a race. Later times write nothing. */
export async function spendProof(db: Db, hash: string, expiresAt: number): Promise<boolean> {
  const spent = await db.first(sql`
    INSERT INTO spent_proofs (expires_at, hash) VALUES (${expiresAt}, ${hash}) ON CONFLICT DO NOTHING RETURNING 1`);
  return spent !== null;
}
