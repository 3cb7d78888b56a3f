import type { Caller } from "../../auth/caller.ts";
import { ApiError } from "../errors.ts";

export function isChange({ method }: Request): boolean {
  return method !== "GET" && method !== "HEAD";
}

/**
 * A browser adds its cookies to requests that other sites start, so a change made with one must name our origin.
 * A sign-in may name none, as from a script, but not a foreign one. No other site can make a browser send a bearer.
 */
export function checkOrigin(request: Request, caller: Caller | null): void {
  if (!isChange(request)) return;
  const ours = new URL(request.url).origin;
  const origin = request.headers.get("origin");
  const usesCookie = caller !== null && (caller.session !== null || caller.method === "access");
  const isChecked = usesCookie || (caller === null && origin !== null);
  if (isChecked && origin !== ours) {
    throw new ApiError(403, "cross_origin", `This request must come from ${ours}. A script should use an API token.`);
  }
}
