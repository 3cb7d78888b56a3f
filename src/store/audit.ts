import type { Client, Method } from "../auth/caller.ts";
import { allOf, type Db, type Statement, sql } from "./db.ts";
import { newId } from "./ids.ts";

export interface AuditEntry extends Client {
  id: string;
  at: number;
  actor: string;
  method: Method;
  /** The route, such as `DELETE /domains/{fqdn}`. */
  action: string;
  /** The action in words. */
  summary: string | null;
  target: string | null;
}

export function insertAuditEntry(entry: Omit<AuditEntry, "id">): Statement {
  const { at, actor, method, action, summary, target, address, browser } = entry;
  return sql`
    INSERT INTO audit (id, at, actor, method, action, summary, target, address, browser)
    VALUES (${newId(at)}, ${at}, ${actor}, ${method}, ${action}, ${summary}, ${target}, ${address}, ${browser})`;
}

/** Newest first. */
export function listAuditEntries(
  db: Db,
  { actor, target, before, limit }: { actor?: string; target?: string; before?: string; limit: number },
): Promise<AuditEntry[]> {
  const wanted = allOf([
    !!actor && sql`actor = ${actor}`,
    !!target && sql`instr(lower(target), lower(${target})) > 0`,
    !!before && sql`id < ${before}`,
  ]);
  return db.all(sql`SELECT * FROM audit WHERE ${wanted} ORDER BY id DESC LIMIT ${limit}`);
}
