import { Failure } from "./exit.ts";
import { readUpTo } from "./input.ts";

export interface Reply {
  status: number;
  bytes: Buffer;
  /** `undefined` when the reply is something else. */
  json: unknown;
}

const TIMEOUT_SECONDS = 120;
const MAX_REPLY_MB = 128;

const FAULTS: Record<string, string> = {
  ECONNREFUSED: "nothing is listening there",
  ENOTFOUND: "there is no such host",
  ECONNRESET: "the connection broke",
  UND_ERR_SOCKET: "the connection broke",
};

/** One request and its whole reply. A redirect is never followed, so the token goes to one origin only. */
export async function exchange(url: URL, init: RequestInit = {}): Promise<Reply> {
  const fail = (error: Error): never => {
    const doubt = init.method && init.method !== "GET" ? " The request may have been carried out even so." : "";
    throw new Failure("unreachable", `${url.origin} could not be reached: ${causeOf(error)}.${doubt}`);
  };
  const signal = AbortSignal.timeout(TIMEOUT_SECONDS * 1000);
  const { status, headers, body } = await fetch(url, { ...init, signal, redirect: "manual" }).catch(fail);
  const bytes = body ? await readUpTo(MAX_REPLY_MB * 1024 * 1024, body).catch(fail) : Buffer.alloc(0);
  if (!bytes) throw new Failure("unreachable", `${url.origin} sent a reply of over ${MAX_REPLY_MB} MiB.`);
  if (status >= 300 && status < 400) {
    const target = URL.parse(headers.get("location") ?? "", url.href);
    const where = target ? target.origin + target.pathname : "another address";
    throw new Failure(
      "unreachable",
      `${url.origin} redirects to ${where}, and the token is not sent on. Set WORKER_URL to the Worker's own address.`,
    );
  }
  return { status, bytes, json: headers.get("content-type")?.includes("json") ? parse(bytes) : undefined };
}

function causeOf(error: Error): string {
  if (error.name === "TimeoutError") return `there was no reply in ${TIMEOUT_SECONDS} seconds`;
  const cause: NodeJS.ErrnoException = error.cause instanceof Error ? error.cause : error;
  return FAULTS[cause.code ?? ""] ?? (cause.message || String(cause.code));
}

function parse(bytes: Buffer): unknown {
  try {
    return JSON.parse(bytes.toString());
  } catch {
    return undefined;
  }
}
