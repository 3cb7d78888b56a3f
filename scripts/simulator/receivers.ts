import type { Service } from "./internet.ts";
import { SERVICES, type Verdict } from "./receiver-services.ts";

export interface Received {
  at: number;
  url: string;
  headers: Record<string, string>;
  body: string;
}

export interface Receivers extends Service {
  /** Every message that a receiver accepted and showed, and every heartbeat ping. */
  received: Received[];
  /** May answer in a receiver's place; the message is then not received. */
  fault?: (url: URL) => Response | Promise<Response> | undefined;
}

const HEARTBEAT_HOST = "hc-ping.com";

/** The services that alerts are posted to. Any other host takes any POST, as a user's own webhook does. */
export function createReceivers(now: () => number): Receivers {
  const receivers: Receivers = {
    received: [],
    async http(request, url) {
      if (request.method !== "POST" && url.hostname !== HEARTBEAT_HOST) return undefined;
      const fault = receivers.fault?.(url);
      if (fault) return fault;

      const headers = Object.fromEntries(request.headers);
      const message = { at: now(), url: url.href, headers, body: await request.text() };
      const service = SERVICES.find(({ host }) => host.test(url.hostname));
      const verdict: Verdict = service?.judge(message, receivers.received) ?? {
        shown: true,
        response: new Response("ok"),
      };
      if (verdict.shown) receivers.received.push(message);
      return verdict.response;
    },
  };
  return receivers;
}
