import { DAY, dayOf } from "../lifecycle/time.ts";
import { type Statement, sql } from "./db.ts";
import { firstIdAt } from "./ids.ts";
import { SESSION_LIFETIME } from "./sessions.ts";

const AUDIT_RETENTION = 365 * DAY;
const ROWS = 100;

/** Deletes a bounded number of rows that have had their time. Codes need none of this: a user has at most two. */
export function pruneAccess(now: number): Statement[] {
  const oldestSession = firstIdAt(now - SESSION_LIFETIME);
  const oldestEntry = firstIdAt(now - AUDIT_RETENTION);
  return [
    sql`DELETE FROM audit WHERE id IN (SELECT id FROM audit WHERE id < ${oldestEntry} ORDER BY id LIMIT ${ROWS})`,
    sql`DELETE FROM sessions WHERE id IN (SELECT id FROM sessions WHERE id < ${oldestSession} LIMIT ${ROWS})`,
    // A day's margin, so that no request still in flight finds its challenge both fresh and forgotten.
    sql`
      DELETE FROM spent_proofs WHERE (expires_at, hash) IN
        (SELECT expires_at, hash FROM spent_proofs WHERE expires_at < ${now - DAY} LIMIT ${ROWS})`,
    sql`DELETE FROM code_days WHERE day IN (SELECT day FROM code_days WHERE day < ${dayOf(now)} LIMIT ${ROWS})`,
  ];
}
