import { type Caller, owns } from "../../auth/caller.ts";

/** Viewers manage their own sessions and passkeys; admins manage everyone's. */
export function manages(caller: Caller, email: string | null): boolean {
  return caller.role === "admin" || owns(caller, email);
}

/** Narrows a list to what the caller manages, or asked for. Gives `null` when that is nothing. */
export function listScope(caller: Caller, mine: "true" | "false" | undefined): { email?: string | null } | null {
  if (caller.role === "admin" && mine !== "true") return {};
  return owns(caller, caller.email) ? { email: caller.email } : null;
}
