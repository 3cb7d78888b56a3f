import type { Service } from "./internet.ts";

export type Dns = Service;

/** Cloudflare's and Google's resolvers, in the JSON form. */
export function createDns(isDelegated: (name: string) => boolean): Dns {
  return {
    http(_request, url) {
      if (!["cloudflare-dns.com", "dns.google"].includes(url.hostname)) return undefined;
      const name = url.searchParams.get("name") ?? "";
      if (!isDelegated(name)) return Response.json({ Status: 3 });
      const isNs = ["NS", "2"].includes(url.searchParams.get("type") ?? "");
      return Response.json({ Status: 0, Answer: isNs ? [{ name, type: 2, TTL: 300, data: "ns1.example.net." }] : [] });
    },
  };
}
