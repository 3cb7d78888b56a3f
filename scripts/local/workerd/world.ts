// Importing this replaces the isolate's clock and `fetch` with the simulator's.
import { simulatedSocket } from "../../simulator/socket.ts";
import { FAILURE_HEADER, NOW_HEADER, type PlatformFaults, SIMULATOR_URL } from "../protocol.ts";
import { spendSubrequest } from "./meter.ts";

const platformFetch = fetch.bind(globalThis);

/** As on the platform, the clock stands still between one piece of input and the next. */
let now = 0;

Date.now = () => now;
globalThis.Date = new Proxy(Date, {
  construct: (target, args, subclass) => Reflect.construct(target, args.length > 0 ? args : [now], subclass),
});

globalThis.fetch = async (input: RequestInfo | URL, init?: RequestInit) => {
  spendSubrequest();
  const request = new Request(input, init);
  const { method, headers, signal } = request;
  const body = request.body && (await request.arrayBuffer());
  return askSimulator(`/http?${new URLSearchParams({ url: request.url })}`, { method, headers, body, signal });
};

/** Stands in for the export of `cloudflare:sockets`. */
export function connect({ hostname, port }: SocketAddress): object {
  spendSubrequest();
  const path = `/tcp?${new URLSearchParams({ host: hostname, port: String(port) })}`;
  return simulatedSocket(async (body) => (await askSimulator(path, { method: "POST", body })).bytes());
}

/** Sets the clock, and gives the faults that are in force. */
export async function setClock(): Promise<PlatformFaults> {
  return (await askSimulator("/clock", {})).json();
}

async function askSimulator(path: string, init: RequestInit): Promise<Response> {
  const response = await platformFetch(SIMULATOR_URL + path, { ...init, redirect: "manual" });
  now = Number(response.headers.get(NOW_HEADER));
  if (response.headers.has(FAILURE_HEADER)) throw new Error(await response.text());
  return response;
}
