import type { Context, MiddlewareHandler } from "hono";
import { type RelyingParty, relyingPartyAt } from "../../auth/passkeys.ts";
import { ApiError } from "../errors.ts";
import type { ApiEnv } from "../route.ts";

export const needsSessionSecret: MiddlewareHandler<ApiEnv> = (c, next) => {
  if (c.env.SESSION_SECRET) return next();
  const message = "SESSION_SECRET is not set, so nobody can sign in. Run `npm run deploy` to generate it.";
  throw new ApiError(503, "not_configured", message);
};

export function relyingParty(c: Context<ApiEnv>): RelyingParty {
  const party = relyingPartyAt(c.env, c.req.url);
  if (party) return party;
  const wanted = c.env.WEBAUTHN_RP_ID ? `a host under ${c.env.WEBAUTHN_RP_ID} (WEBAUTHN_RP_ID)` : "a host name";
  throw new ApiError(409, "passkeys_unavailable", `Passkeys do not work at this address. Open Dropwatch at ${wanted}.`);
}
