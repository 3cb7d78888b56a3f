import type { Outbound } from "../../net/outbound.ts";
import type { Answer, WhoisServer } from "../server.ts";
import { decodeReply } from "./decode.ts";
import { dialectOf } from "./dialects.ts";
import { readWhois } from "./read.ts";

const MAX_WHOIS_BYTES = 64 * 1024;
const WHOIS_TIMEOUT_MS = 10_000;

/** Asks one WHOIS server about a registrable name, and follows no referral. Its "available" still needs a witness. */
export async function askWhois(outbound: Outbound, server: WhoisServer, name: string): Promise<Answer> {
  const started = Date.now();
  const question = new TextEncoder().encode(`${server.query.replace("%s", () => name)}\r\n`);
  const reply = await outbound.exchange({ hostname: server.host, port: server.port }, question, {
    maxBytes: MAX_WHOIS_BYTES,
    timeoutMs: WHOIS_TIMEOUT_MS,
  });
  const ms = Date.now() - started;
  if (!reply.ok) return { status: "indeterminate", reason: reply.failure, raw: null, ms };
  const raw = decodeReply(reply.bytes, dialectOf(name).encoding);
  return { ...readWhois(raw, name), raw, ms };
}
