import type { Service } from "./internet.ts";

export interface Received {
  at: number;
  url: string;
  headers: Record<string, string>;
  body: string;
}

export interface Receivers extends Service {
  /** Every message that a receiver accepted. */
  received: Received[];
  /** May answer in a receiver's place; the message is then not received. */
  fault?: (url: URL) => Response | Promise<Response> | undefined;
}

/** The services that alerts are posted to. */
export function createReceivers(now: () => number): Receivers {
  const receivers: Receivers = {
    received: [],
    async http(request, url) {
      if (request.method !== "POST") return undefined;
      const fault = receivers.fault?.(url);
      if (fault) return fault;
      const headers = Object.fromEntries(request.headers);
      receivers.received.push({ at: now(), url: url.href, headers, body: await request.text() });
      return new Response("ok");
    },
  };
  return receivers;
}
