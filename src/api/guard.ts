import { Buffer } from "node:buffer";
import { createHash, timingSafeEqual } from "node:crypto";
import type { MiddlewareHandler } from "hono";
import { ApiError } from "./errors.ts";
import type { ApiEnv } from "./route.ts";

const digest = (text: string) => createHash("sha256").update(Buffer.from(text)).digest();

/** Lets in the bearer of ADMIN_TOKEN. With no secret set, nobody gets in. */
export const guard: MiddlewareHandler<ApiEnv> = async (c, next) => {
  const given = c.req.header("authorization")?.match(/^Bearer (.+)$/i)?.[1];
  const admitted = given && c.env.ADMIN_TOKEN && timingSafeEqual(digest(given), digest(c.env.ADMIN_TOKEN));
  if (!admitted && c.req.path !== "/health") throw new ApiError(401, "unauthorized", "Send a valid bearer token.");
  await next();
};
