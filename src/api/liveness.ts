import { createRoute, z } from "@hono/zod-openapi";
import { iso, MINUTE } from "../lifecycle/time.ts";
import type { Db } from "../store/db.ts";
import { readDue } from "../store/due.ts";
import { type Progress, readProgress } from "../store/runner.ts";
import { createRouter, jsonReply, Time } from "./route.ts";

export const liveness = createRouter();

const STOPPED_AFTER = 10 * MINUTE;
/** Cloudflare takes up to this long to start a new cron. */
const STARTING_FOR = 15 * MINUTE;

const RUN_STATES = ["ok", "starting", "stopped"] as const;
export type RunState = (typeof RUN_STATES)[number];

export async function runStateOf(db: Db, { finishedAt }: Progress, now: number): Promise<RunState> {
  if (finishedAt !== null) return now - finishedAt > STOPPED_AFTER ? "stopped" : "ok";
  const [waiting] = await readDue(db, [{ queue: "catchUp", limit: 1 }], now - STARTING_FOR);
  return waiting?.length ? "stopped" : "starting";
}

export const RunsSchema = z.object({ status: z.enum(RUN_STATES), lastRunAt: Time.nullable() });

liveness.openapi(
  createRoute({
    tags: ["Dropwatch"],
    method: "get",
    path: "/health",
    summary: "Say whether runs are happening",
    "x-access": "public",
    responses: {
      200: jsonReply("A run has finished in the last ten minutes, or the first is still to come.", RunsSchema),
      503: jsonReply("Runs have stopped.", RunsSchema),
    },
  }),
  async (c) => {
    const progress = await readProgress(c.var.db);
    const body = { status: await runStateOf(c.var.db, progress, Date.now()), lastRunAt: iso(progress.finishedAt) };
    return body.status === "stopped" ? c.json(body, 503) : c.json(body, 200);
  },
);
