import type { Context } from "hono";
import { type Caller, clientOf } from "../../auth/caller.ts";
import { insertAuditEntry } from "../../store/audit.ts";
import type { ApiEnv } from "../route.ts";
import { isChange } from "./origin.ts";
import type { Rule } from "./rules.ts";

// A handler speaks to the guard in response headers, because it may have run in the runner.
const TARGET = "x-audit-target";
const DRY_RUN = "x-dry-run";

const MAX_TARGET_LENGTH = 500;

/** Says what a request changed, where its path does not. */
export function auditTarget(c: Context, target: string): void {
  c.header(TARGET, encodeURIComponent(target.toWellFormed()));
}

/** Says that a request changed nothing, though its method could have. */
export function skipAudit(c: Context): void {
  c.header(DRY_RUN, "true");
}

/** Records a successful change or sign-in. Bodies and queries are never read, so no secret can reach the log. */
export async function audit(c: Context<ApiEnv>, rule: Rule): Promise<void> {
  const named = takeHeader(c.res.headers, TARGET);
  const isDryRun = takeHeader(c.res.headers, DRY_RUN) !== null;
  const caller: Caller | undefined = c.get("caller");
  if (!caller || !rule.audited || !isChange(c.req.raw) || !c.res.ok || isDryRun) return;

  const entry = {
    at: Date.now(),
    actor: caller.name,
    method: caller.method,
    action: `${c.req.method} ${rule.path}`,
    summary: rule.summary,
    target: decoded(named ?? parametersOf(c.req.path, rule)).slice(0, MAX_TARGET_LENGTH) || null,
    ...clientOf(c.req.raw),
  };
  // The change has been made, so the caller must hear of it even when the entry can only go to the Worker's log.
  await c.var.db.all(insertAuditEntry(entry)).catch((error: Error) => {
    console.error(JSON.stringify({ log: "auditFailed", message: error.message, entry }));
  });
}

function takeHeader(headers: Headers, name: string): string | null {
  const value = headers.get(name);
  headers.delete(name);
  return value;
}

function parametersOf(path: string, rule: Rule): string {
  const pattern = rule.path.split("/");
  return path
    .split("/")
    .filter((_, index) => pattern[index]?.startsWith("{"))
    .join(" ");
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
