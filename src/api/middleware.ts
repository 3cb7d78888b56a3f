import type { MiddlewareHandler } from "hono";
import { bodyLimit } from "hono/body-limit";
import { MAX_IMPORT_BYTES } from "../names/import/read.ts";
import { createSlots, type Slots } from "../net/slots.ts";
import { type Engine, RUNNER_NAME } from "../run/engine.ts";
import { openDb } from "../store/db.ts";
import { ApiError } from "./errors.ts";
import type { ApiEnv } from "./route.ts";

const KB = 1024;
const MB = 1024 * KB;
const USUAL_BODY = 64 * KB;
const LARGE_BODIES = new Map([
  ["/domains/import", MAX_IMPORT_BYTES],
  ["/search/names", MAX_IMPORT_BYTES],
  ["/domains/bulk", 2 * MB],
  ["/domains/bulk-edit", MB],
  ["/domains/bulk-delete", MB],
  ["/lookalikes/watch", MB],
  ["/lookup", MB],
]);

export const withDb: MiddlewareHandler<ApiEnv> = (c, next) => {
  c.set("db", openDb(c.env.DB));
  return next();
};

export function limitBodyTo(maxSize: number): MiddlewareHandler<ApiEnv> {
  const size = maxSize >= MB ? `${maxSize / MB} MB` : `${maxSize / KB} KB`;
  return bodyLimit({
    maxSize,
    onError() {
      throw new ApiError(413, "too_large", `The body of this request may be ${size} at most.`);
    },
  });
}

export const limitBodies: MiddlewareHandler<ApiEnv> = (c, next) =>
  limitBodyTo(LARGE_BODIES.get(c.req.path) ?? USUAL_BODY)(c, next);

/** Sends a route's requests to the runner, which has the CPU time for them and knows how fast each registry may be asked. */
export const inRunner: MiddlewareHandler<ApiEnv> = async (c, next) => {
  const { engine, RUNNER } = c.env;
  if (!engine) return RUNNER.getByName(RUNNER_NAME).fetch(c.req.raw);
  c.set("runner", await engine.open(c.var.db));
  await next();
  engine.close();
};

const turns = new WeakMap<Engine, Slots>();

const inTurn: MiddlewareHandler<ApiEnv> = async (c, next) => {
  const { engine } = c.env;
  if (!engine) throw new Error("Turns are taken inside the runner.");
  // A slow upload must not hold the turn. Hono keeps the body for the handler.
  await c.req.arrayBuffer();
  const turn = turns.get(engine) ?? createSlots(1);
  turns.set(engine, turn);
  await turn(next);
};

/** Changes to the watchlist are made one at a time, so that two cannot both claim the last of the budget. */
export const changingWatchlist: MiddlewareHandler<ApiEnv>[] = [inRunner, inTurn];
