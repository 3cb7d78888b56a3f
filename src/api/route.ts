import { OpenAPIHono, z } from "@hono/zod-openapi";
import type { Env } from "../env.ts";
import type { Context } from "../run/context.ts";
import type { Engine } from "../run/engine.ts";
import type { Db } from "../store/db.ts";
import { fromZod } from "./errors.ts";

export interface ApiEnv {
  /** `engine` is there only inside the runner. */
  Bindings: Env & { engine?: Engine };
  /** `runner` is set on the routes that use `inRunner`. */
  Variables: { db: Db; runner: Context };
}

export type Router = OpenAPIHono<ApiEnv>;

export function createRouter(): Router {
  return new OpenAPIHono<ApiEnv>({
    defaultHook(result) {
      if (!result.success) throw fromZod(result.error);
    },
  });
}

type JsonContent<Schema> = { content: { "application/json": { schema: Schema } } };

export function jsonBody<Schema extends z.ZodType>(schema: Schema): JsonContent<Schema> & { required: true } {
  return { required: true, content: { "application/json": { schema } } };
}

export function jsonReply<Schema extends z.ZodType>(
  description: string,
  schema: Schema,
): JsonContent<Schema> & { description: string } {
  return { description, content: { "application/json": { schema } } };
}

export const Time = z.iso.datetime({ offset: true });

export const PageQuery = z.object({
  limit: z.coerce.number().int().min(1).max(500).default(100),
  cursor: z.string().max(1000).optional(),
});

export function pageOf<Item extends z.ZodType>(
  item: Item,
): z.ZodObject<{ items: z.ZodArray<Item>; nextCursor: z.ZodNullable<z.ZodString> }> {
  return z.object({ items: z.array(item), nextCursor: z.string().nullable() });
}

/** Makes a page of `rows`, which were read with one more than `limit` to learn whether another page follows. */
export function toPage<Row, Item>(
  rows: Row[],
  limit: number,
  cursorOf: (row: Row) => string,
  present: (row: Row) => Item,
): { items: Item[]; nextCursor: string | null } {
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  return { items: rows.slice(0, limit).map(present), nextCursor: last === undefined ? null : cursorOf(last) };
}

export const Flag = z.stringbool().default(false);

/** A query parameter that holds several values, separated by commas. */
export function commaList<Item extends z.ZodType<unknown, string>>(item: Item): z.ZodType<z.output<Item>[], string> {
  const split = (text: string) => text.split(",").flatMap((part) => part.trim() || []) as z.input<Item>[];
  return z.string().max(30_000).transform(split).pipe(z.array(item).max(500));
}

/** A body that is a file's bytes, whatever its Content-Type says. */
export const FILE_BODY = {
  required: true,
  content: { "application/octet-stream": { schema: { type: "string", format: "binary" } as const } },
};
