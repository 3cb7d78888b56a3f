// How far a visitor gets: whether the name resolves, and whether its site answers.
import { tldOf } from "../names/normalise.ts";
import { isPublicAddress } from "./dns/addresses.ts";
import { DNS_FAILURES } from "./dns/answer.ts";
import type { Level, Reach } from "./observation.ts";
import { noteRecords, type Probe } from "./probe.ts";

/** Cloudflare answers a Worker with one of these when it could not connect to the site, or not securely. */
const NO_CONNECTION: Record<number, string> = {
  521: "The server refused the connection.",
  522: "The server did not answer in time.",
  523: "The server could not be reached.",
  525: "The TLS handshake failed.",
  526: "The server's certificate is not valid.",
  530: "The server could not be found.",
};

function stopped(level: Level, reason: string, broken = false): Reach {
  return { level, broken, reason, httpsStatus: null, httpsMs: null };
}

/** Asks for the name's address. It goes first and alone, so that a failing resolver is paid for only once. */
export async function probeResolution(probe: Probe): Promise<void> {
  const { seen, fqdn } = probe;
  const answer = await probe.resolver.query(fqdn, "A");
  if (!answer.ok) {
    seen.errors.resolution = DNS_FAILURES[answer.failure];
    if (answer.failure === "servfail") seen.resolution = "servfail";
    return;
  }
  seen.resolvers.resolution = answer.resolver;
  seen.dnsMs = answer.ms;
  if (answer.exists) {
    seen.resolution = "resolves";
    noteRecords(probe, "A", answer);
  } else if (answer.alias) {
    seen.resolution = "danglingAlias";
    seen.reach = stopped("nothing", `The name is an alias of ${answer.alias}, which does not exist.`);
  } else {
    seen.resolution = "nxdomain";
    seen.reach = stopped("nothing", "The name does not exist in DNS.");
  }
}

/** Tells a broken zone from broken DNSSEC, and both from resolvers that fail for every name. */
export async function explainServfail({ seen, fqdn, resolver }: Probe): Promise<void> {
  const control = await resolver.query(tldOf(fqdn), "SOA");
  if (!control.ok) {
    seen.resolution = undefined;
    return;
  }
  delete seen.errors.resolution;
  const unvalidated = await resolver.query(fqdn, "A", { unvalidated: true });
  // A zone that has recovered in this moment would pass for one with bad signatures.
  const again = unvalidated.ok ? await resolver.query(fqdn, "A") : unvalidated;
  if (again.ok) {
    seen.resolution = undefined;
  } else if (unvalidated.ok) {
    seen.resolution = "bogus";
    seen.reach = stopped("nothing", "The name does not resolve, because DNSSEC validation fails.", true);
  } else {
    seen.reach = stopped("nothing", DNS_FAILURES.servfail, true);
  }
}

/** The name's addresses, if all are known and all are public. Nothing connects to a name without asking here. */
export function addressesToVisit({ seen }: Probe): string[] | null {
  const { A, AAAA } = seen.records;
  const addresses = A && AAAA ? [...A, ...AAAA] : [];
  return addresses.length && addresses.every(isPublicAddress) ? addresses : null;
}

export async function probeSite(probe: Probe): Promise<void> {
  const { A, AAAA } = probe.seen.records;
  if (addressesToVisit(probe)) probe.seen.reach = await visit(probe);
  else if (A && AAAA && ![...A, ...AAAA].some(isPublicAddress)) {
    probe.seen.reach = stopped("dns", `The name has no ${A.length + AAAA.length ? "public " : ""}address.`);
  }
}

async function visit({ fqdn, outbound }: Probe): Promise<Reach | undefined> {
  // GET, because some servers mishandle HEAD. The body is dropped as it begins.
  const reply = await outbound.fetch(`https://${fqdn}/`, { maxBytes: 0, bodyOptional: true, timeoutMs: 10_000 });
  if (!reply.ok) {
    if (reply.failure === "budget") return undefined;
    const isLate = reply.failure === "timeout";
    return stopped("dns", isLate ? "The site did not answer in time." : "No HTTPS connection could be made.");
  }
  const { status, ms, headers } = reply;
  const noConnection = NO_CONNECTION[status];
  if (noConnection) return { ...stopped("dns", noConnection), httpsStatus: status };
  // A redirect, a login page or a bot challenge is a server at work.
  const broken = status >= 500 && !headers.has("cf-mitigated");
  const reason = broken ? `The site answered with HTTP ${status}.` : null;
  return { level: "site", broken, reason, httpsStatus: status, httpsMs: ms };
}
