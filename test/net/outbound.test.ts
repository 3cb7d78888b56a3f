import { describe, expect, it } from "vitest";
import { createOutbound, textOf } from "../../src/net/outbound.ts";
import { retryAfterOf } from "../../src/net/retry-after.ts";
import { internet, never, START } from "../support/internet.ts";

const URL = "https://server.example/";
const serve = (http) => internet.overrides.push({ http });
const endless = () => new Response(new ReadableStream({ pull: (stream) => stream.enqueue(new Uint8Array(4096)) }));

describe("the outbound seam", () => {
  it("names itself and follows no redirect", async () => {
    serve((request) => new Response(`${request.headers.get("user-agent")} ${request.redirect}`));
    expect(textOf(await createOutbound().fetch(URL))).toMatch(/^Dropwatch.* manual$/);
  });

  it("counts sockets and fetches against one budget, shares included", async () => {
    serve(() => new Response("ok"));
    const outbound = createOutbound(3);
    const share = outbound.share(2);
    const whois = await share.exchange({ hostname: "whois.example", port: 43 }, new TextEncoder().encode("a.com\r\n"));
    expect(textOf(whois)).toContain("Domain Name: a.com");
    await share.fetch(URL);
    expect(await share.fetch(URL)).toEqual({ ok: false, failure: "budget" });
    expect([outbound.spent(), outbound.remaining(), internet.contacted.length]).toEqual([2, 1, 2]);
  });

  it("gives up on a server that never answers", async () => {
    serve(never);
    expect(await createOutbound().fetch(URL, { timeoutMs: 10 })).toEqual({ ok: false, failure: "timeout" });
  });

  it("stops reading an endless reply, and keeps its status where the body is optional", async () => {
    serve(endless);
    expect(await createOutbound().fetch(URL)).toEqual({ ok: false, failure: "tooLarge" });
    expect(await createOutbound().fetch(URL, { bodyOptional: true })).toMatchObject({ ok: true, status: 200 });
  });

  it("reports a host that cannot be reached", async () => {
    const reply = await createOutbound().exchange({ hostname: "nowhere.example", port: 1 }, new Uint8Array(1));
    expect(reply).toEqual({ ok: false, failure: "unreachable" });
  });

  it.each([
    ["120", 120_000],
    [new Date(START + 90_000).toUTCString(), 90_000],
    ["soon", undefined],
  ])("reads Retry-After: %s", (value, wait) => {
    expect(retryAfterOf(new Headers({ "retry-after": value }))).toBe(wait);
  });
});
