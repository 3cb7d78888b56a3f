import { type Request as WorkerRequest, Response as WorkerResponse } from "miniflare";
import type { Internet } from "../simulator/internet.ts";
import { FAILURE_HEADER, NOW_HEADER, type PlatformFaults } from "./protocol.ts";

/** Answers whatever leaves the wrapped Worker from the simulated internet. It opens no connection. */
export async function answerFrom(
  internet: Internet,
  faults: PlatformFaults,
  request: WorkerRequest,
): Promise<WorkerResponse> {
  let reply: WorkerResponse;
  try {
    const response = await route(internet, faults, request);
    const body = response.body && (await response.arrayBuffer());
    reply = new WorkerResponse(body, { status: response.status, headers: [...response.headers] });
  } catch (error) {
    reply = new WorkerResponse((error as Error).message, { headers: { [FAILURE_HEADER]: "true" } });
  }
  reply.headers.set(NOW_HEADER, String(internet.now));
  return reply;
}

async function route(internet: Internet, faults: PlatformFaults, request: WorkerRequest): Promise<Response> {
  const { pathname, searchParams } = new URL(request.url);
  const { url = "", host = "", port } = Object.fromEntries(searchParams);
  const sent = new Uint8Array(await request.arrayBuffer());
  if (pathname === "/clock") return Response.json(faults);
  if (pathname === "/tcp") return new Response(await internet.exchange(host, Number(port), sent));
  const headers = new Headers([...request.headers]);
  headers.delete("host");
  return internet.fetch(new Request(url, { method: request.method, headers, body: sent.length > 0 ? sent : null }));
}
