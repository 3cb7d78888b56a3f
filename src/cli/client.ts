import type { Connection } from "./connection.ts";
import { Failure } from "./exit.ts";
import { exchange, type Reply } from "./transport.ts";

/** A list is sent separated by commas, and `undefined` is left out. */
export type Query = Record<string, string | number | boolean | string[] | undefined>;

export interface Page<Item> {
  items: Item[];
  nextCursor: string | null;
}

export interface Client {
  get<Body>(path: string, query?: Query): Promise<Body>;
  post<Body>(path: string, body?: object): Promise<Body>;
  delete(path: string): Promise<void>;
  upload<Body>(path: string, query: Query, file: Buffer): Promise<Body>;
  download(path: string, query: Query): Promise<Buffer>;
  /** The items of a list, over as many pages as it takes. */
  list<Item>(path: string, query?: Query, limit?: number): Promise<Item[]>;
}

const PAGE_SIZE = 500;

export function createClient({ origin, token }: Connection): Client {
  let identified: Promise<void> | undefined;

  async function send(method: string, path: string, query: Query = {}, body?: object): Promise<Reply> {
    identified ??= identify(origin);
    await identified;
    const url = new URL(path, origin);
    for (const [key, value] of Object.entries(query)) if (value !== undefined) url.searchParams.set(key, String(value));
    const isFile = body instanceof Uint8Array;
    const reply = await exchange(url, {
      method,
      headers: { authorization: `Bearer ${token}`, "content-type": `application/${isFile ? "octet-stream" : "json"}` },
      body: isFile ? body : JSON.stringify(body),
    });
    if (reply.status >= 400) throw refusalIn(reply, origin) ?? notDropwatch(reply, origin);
    return reply;
  }

  async function json<Body>(...request: Parameters<typeof send>): Promise<Body> {
    const reply = await send(...request);
    if (reply.json === undefined) throw notDropwatch(reply, origin);
    return reply.json as Body;
  }

  return {
    get: (path, query) => json("GET", path, query),
    post: (path, body) => json("POST", path, {}, body),
    delete: async (path) => void (await send("DELETE", path)),
    upload: (path, query, file) => json("POST", path, query, file),
    download: async (path, query) => (await send("GET", path, query)).bytes,
    async list<Item>(path: string, query: Query = {}, limit = Infinity) {
      const items: Item[] = [];
      let cursor: string | undefined;
      do {
        const size = Math.min(PAGE_SIZE, limit - items.length);
        const page = await json<Page<Item>>("GET", path, { ...query, cursor, limit: size });
        items.push(...page.items);
        cursor = page.nextCursor ?? undefined;
      } while (cursor && items.length < limit);
      return items;
    },
  };
}

/** What a user typed, as one part of a path. */
export function segment(typed: string): string {
  // A URL takes these for steps between folders, however they are encoded.
  if (/^\.{0,2}$/.test(typed)) throw new Failure("usage", `"${typed}" is not a name.`);
  return encodeURIComponent(typed);
}

/** Asks the one public route first, so that a mistyped address never gets the token. */
async function identify(origin: string): Promise<void> {
  const reply = await exchange(new URL("/health", origin));
  if (!("lastRunAt" in Object(reply.json))) throw refusalIn(reply, origin) ?? notDropwatch(reply, origin);
}

function refusalIn({ status, json }: Reply, origin: string): Failure | undefined {
  const { message, details }: Record<string, unknown> = Object(json);
  if (typeof message !== "string" || !Array.isArray(details)) return undefined;
  if (status === 401) return new Failure("denied", `${origin} did not accept the token. Check ADMIN_TOKEN or --token.`);
  return new Failure(status === 403 ? "denied" : "failed", message);
}

function notDropwatch({ status }: Reply, origin: string): Failure {
  const advice = status >= 500 ? "It, or something in front of it, is failing. Try again." : "Check WORKER_URL.";
  return new Failure("unreachable", `${origin} did not answer as Dropwatch does (HTTP ${status}). ${advice}`);
}
