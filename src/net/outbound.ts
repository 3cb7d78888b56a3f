import { connect } from "cloudflare:sockets";
import { readCapped } from "./read.ts";
import { createSlots, type Slots } from "./slots.ts";

const USER_AGENT = "Dropwatch/1 (self-hosted domain watcher)";
const TIMEOUT_MS = 8000;
const MAX_BYTES = 512 * 1024;

/** The platform queues a seventh connection. Queueing here instead keeps that wait out of the deadline. */
export const CONNECTIONS = 6;

/** What one invocation may spend on the free plan. */
export const FREE_SUBREQUESTS = 50;

/** No reply came. It carries no text, because a platform error may quote a secret URL. */
export interface NoReply {
  ok: false;
  failure: "timeout" | "unreachable" | "tooLarge" | "budget";
}

export interface Reply {
  ok: true;
  bytes: Uint8Array;
  ms: number;
}

/** `ok` means that the server answered, whatever the status. */
export interface HttpReply extends Reply {
  status: number;
  headers: Headers;
}

interface Caps {
  timeoutMs?: number;
  maxBytes?: number;
}

export interface HttpOptions extends Caps {
  method?: string;
  headers?: Record<string, string>;
  body?: string;
  /** Keep the status and headers when the body is too large or breaks off; `bytes` is then empty. */
  bodyOptional?: boolean;
}

export interface SocketOptions extends Caps {
  /** For protocols in which the peer does not close after its reply. */
  isComplete?: (bytes: Uint8Array) => boolean;
}

/** The one way out of the Worker. Calls are counted, capped in time and size, never redirected, and never throw. */
export interface Outbound {
  spent(): number;
  remaining(): number;
  fetch(url: string, options?: HttpOptions): Promise<HttpReply | NoReply>;
  /** Opens a plain socket, writes once, and reads the reply. */
  exchange(address: SocketAddress, message: Uint8Array, options?: SocketOptions): Promise<Reply | NoReply>;
  /** A part of this budget: what it spends is spent here too. */
  share(limit: number): Outbound;
}

export function createOutbound(limit: number = FREE_SUBREQUESTS): Outbound {
  return withBudgets([{ limit, spent: 0 }], createSlots(CONNECTIONS));
}

export function textOf(reply: Reply): string {
  return new TextDecoder().decode(reply.bytes);
}

/** The reply's JSON, or `undefined` when it is something else. */
export function jsonOf(reply: Reply): unknown {
  try {
    return JSON.parse(textOf(reply));
  } catch {
    return undefined;
  }
}

interface Budget {
  limit: number;
  spent: number;
}

function withBudgets(budgets: [Budget, ...Budget[]], slots: Slots): Outbound {
  const remaining = () => Math.max(0, Math.min(...budgets.map(({ limit, spent }) => limit - spent)));

  async function call<Result>(caps: Caps, work: Attempt<Result>): Promise<(Result & { ms: number }) | NoReply> {
    if (remaining() < 1) return { ok: false, failure: "budget" };
    for (const budget of budgets) budget.spent++;
    return slots(() => withDeadline(caps.timeoutMs ?? TIMEOUT_MS, work));
  }

  return {
    remaining,
    spent: () => budgets[0].spent,
    fetch: (url, options = {}) => call(options, (signal) => request(url, options, signal)),
    exchange: (address, message, options = {}) => call(options, (signal) => talk(address, message, options, signal)),
    share: (limit) => withBudgets([{ limit, spent: 0 }, ...budgets], slots),
  };
}

/** Gives `null` for a reply past its size cap. */
type Attempt<Result> = (signal: AbortSignal) => Promise<Result | null>;

async function withDeadline<Result>(ms: number, work: Attempt<Result>): Promise<(Result & { ms: number }) | NoReply> {
  const started = Date.now();
  const controller = new AbortController();
  const deadline = Promise.withResolvers<never>();
  const timer = setTimeout(() => {
    deadline.reject(new Error("deadline"));
    controller.abort();
  }, ms);
  try {
    const result = await Promise.race([deadline.promise, work(controller.signal)]);
    return result === null ? { ok: false, failure: "tooLarge" } : { ...result, ms: Date.now() - started };
  } catch (error) {
    if (controller.signal.aborted) return { ok: false, failure: "timeout" };
    return { ok: false, failure: String(error).includes("Too many subrequests") ? "budget" : "unreachable" };
  } finally {
    clearTimeout(timer);
  }
}

async function request(url: string, options: HttpOptions, signal: AbortSignal): Promise<Omit<HttpReply, "ms"> | null> {
  const { method, body, maxBytes = MAX_BYTES, bodyOptional } = options;
  const headers = { "user-agent": USER_AGENT, ...options.headers };
  const response = await fetch(url, { method, headers, body, signal, redirect: "manual" });
  const empty = new Uint8Array(0);
  const reading = response.body ? readCapped(response.body, maxBytes, { signal }) : Promise.resolve(empty);
  const bytes = bodyOptional ? ((await reading.catch(() => null)) ?? empty) : await reading;
  return bytes && { ok: true, status: response.status, headers: response.headers, bytes };
}

async function talk(
  address: SocketAddress,
  message: Uint8Array,
  { maxBytes = MAX_BYTES, isComplete }: SocketOptions,
  signal: AbortSignal,
): Promise<Omit<Reply, "ms"> | null> {
  const socket = connect(address);
  const close = () => void socket.close().catch(() => {});
  // A failure also surfaces in the write or the read, where it is handled.
  socket.closed.catch(() => {});
  socket.opened.catch(() => {});
  signal.addEventListener("abort", close);
  try {
    // The writer stays open: some servers take a half-closed connection for a client that has left.
    const writer = socket.writable.getWriter();
    await writer.write(message);
    writer.releaseLock();
    const bytes = await readCapped(socket.readable, maxBytes, { signal, isComplete });
    return bytes && { ok: true, bytes };
  } finally {
    close();
  }
}
