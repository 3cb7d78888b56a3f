import type { Context, MiddlewareHandler } from "hono";
import { allows } from "../auth/roles.ts";
import { ApiError, answerError } from "./errors.ts";
import { audit } from "./guard/audit.ts";
import { secure } from "./guard/headers.ts";
import { identify } from "./guard/identity.ts";
import { checkOrigin } from "./guard/origin.ts";
import { createRules, type Rule } from "./guard/rules.ts";
import type { ApiEnv, Router } from "./route.ts";

/** The one place where access is decided. A route says what it needs in `x-access`; one that does not needs an admin. */
export function createGuard(app: Router): MiddlewareHandler<ApiEnv> {
  const ruleFor = createRules(app);
  return async (c, next) => {
    const rule = ruleFor(c);
    await admit(c, rule).then(next, (error: Error) => {
      c.res = answerError(error, c);
    });
    // A response from the runner or from the assets has immutable headers.
    c.res = new Response(c.res.body, c.res);
    await audit(c, rule);
    secure(c.res.headers);
  };
}

async function admit(c: Context<ApiEnv>, { access, path }: Rule): Promise<void> {
  if (access === "public") return checkOrigin(c.req.raw, null);
  const caller = await identify(c, access);
  if (!caller) {
    c.header("www-authenticate", 'Bearer realm="Dropwatch"');
    throw new ApiError(401, "unauthorized", "Sign in at /login, or send a valid bearer token.");
  }
  if (!allows(caller.role, access)) {
    throw new ApiError(403, "forbidden", `This needs the ${access} role, and yours is ${caller.role}.`);
  }
  if (caller.onlyTag && (path !== "/calendar.ics" || c.req.query("tag") !== caller.onlyTag)) {
    throw new ApiError(403, "forbidden", "This token opens only /calendar.ics, with the tag that it was made for.");
  }
  checkOrigin(c.req.raw, caller);
  c.set("caller", caller);
}
