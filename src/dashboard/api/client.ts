import { signInAgain } from "../state/session.ts";

export type Query = Record<string, string | number | boolean | null | undefined>;

/** A request that failed. Its message is fit to show. */
export class Refusal extends Error {
  readonly status: number;
  /** The fields that the API objected to. */
  readonly fields: string[];

  constructor(message: string, status: number = 0, fields: string[] = []) {
    super(message);
    this.status = status;
    this.fields = fields;
  }
}

export function refusalOf(error: unknown): Refusal {
  return error instanceof Refusal ? error : new Refusal(error instanceof Error ? error.message : String(error));
}

/** A template tag that encodes each value as one segment of a path. */
export function path(parts: TemplateStringsArray, ...values: string[]): string {
  return String.raw(parts, ...values.map(encodeURIComponent));
}

export function withQuery(base: string, query: Query): string {
  const given = Object.entries(query).flatMap(([key, value]) => (value == null ? [] : [[key, String(value)]]));
  return given.length ? `${base}${base.includes("?") ? "&" : "?"}${new URLSearchParams(given)}` : base;
}

function contentOf(body: unknown): RequestInit {
  if (body === undefined) return {};
  if (body instanceof Blob) return { body, headers: { "content-type": "application/octet-stream" } };
  return { body: JSON.stringify(body), headers: { "content-type": "application/json" } };
}

async function readRefusal(response: Response): Promise<Refusal> {
  // Dropwatch never redirects, but Cloudflare Access does once its own session is over.
  if (response.type === "opaqueredirect")
    return new Refusal("Your Cloudflare Access session has ended. Reload the page.");
  const body: { message?: string; details?: { field: string }[] } = Object(await response.json().catch(() => null));
  const fields = body.details?.map(({ field }) => field);
  return new Refusal(body.message ?? `Dropwatch answered with HTTP ${response.status}.`, response.status, fields);
}

/** When the session has ended, the request waits for the user to sign in and is sent again, so no work is lost. */
async function send(method: string, url: string, body?: unknown): Promise<Response> {
  const response = await fetch(url, { method, redirect: "manual", ...contentOf(body) }).catch(() => {
    throw new Refusal("Dropwatch could not be reached. Check your connection and try again.");
  });
  if (response.ok) return response;
  if (response.status !== 401 || url.startsWith("/auth/")) throw await readRefusal(response);
  await signInAgain();
  return send(method, url, body);
}

function json(method: string) {
  return async <Reply = void>(url: string, body?: unknown): Promise<Reply> => {
    const response = await send(method, url, body);
    return (response.status === 204 ? undefined : await response.json()) as Reply;
  };
}

export const api = {
  get: json("GET"),
  post: json("POST"),
  put: json("PUT"),
  patch: json("PATCH"),
  delete: json("DELETE"),
};

/** Fetched, not linked to: a refusal must show as a message, and not be saved as the file. */
export async function download(url: string): Promise<void> {
  const response = await send("GET", url);
  const link = document.createElement("a");
  link.download = response.headers.get("content-disposition")?.match(/filename="(.+)"/)?.[1] ?? "dropwatch";
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
