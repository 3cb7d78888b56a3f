import type { Me } from "../api/types.ts";
import { createStore } from "./store.ts";

export const me = createStore<Me | null>(null);

/** Set from the first 401 until the user has signed in again. */
export const lapse = createStore<PromiseWithResolvers<void> | null>(null);

export function useIsAdmin(): boolean {
  return me.use()?.role === "admin";
}

export function signInAgain(): Promise<void> {
  const pending = lapse.get() ?? Promise.withResolvers<void>();
  lapse.set(pending);
  return pending.promise;
}

export function signedIn(caller: Me): void {
  const before = me.get();
  // What one user left waiting must not be sent, or shown, as another.
  if (before && before.name !== caller.name) {
    location.reload();
    return;
  }
  if (location.pathname !== "/") history.replaceState(null, "", `/${location.hash}`);
  me.set(caller);
  lapse.get()?.resolve();
  lapse.set(null);
}

/** Loads a new page, so that nothing of the session stays in memory. */
export function signedOut(): void {
  location.assign(me.get()?.method === "access" ? "/cdn-cgi/access/logout" : "/login");
}
