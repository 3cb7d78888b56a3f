import { Failure } from "./exit.ts";

export interface Connection {
  origin: string;
  token: string;
}

const LOOPBACK = /^(localhost|.+\.localhost|127(\.\d+){3}|\[::1\])$/;

/** Flags come before the environment. No message repeats either value, since they may have been swapped. */
export function connectionOf(flags: { url?: string; token?: string }, env: NodeJS.Dict<string>): Connection {
  const [address, token] = [flags.url ?? env.WORKER_URL, flags.token ?? env.ADMIN_TOKEN].map((text) => text?.trim());
  if (!address) throw new Failure("usage", "Set WORKER_URL, or give --url, to say where Dropwatch runs.");
  if (!token) throw new Failure("usage", "Set ADMIN_TOKEN, or give --token. An API token works too.");
  if (!/^[!-~]+$/.test(token)) throw new Failure("usage", "The token has spaces or other characters that none has.");
  return { origin: originOf(address), token };
}

function originOf(address: string): string {
  const url = URL.parse(address);
  if (url?.protocol !== "https:" && url?.protocol !== "http:") {
    throw new Failure("usage", "The Worker's address must be a URL, such as https://dropwatch.example.org.");
  }
  if (url.protocol === "http:" && !LOOPBACK.test(url.hostname)) {
    throw new Failure("usage", `Over http:// the token would travel in the clear. Use https://${url.host}.`);
  }
  return url.origin;
}
