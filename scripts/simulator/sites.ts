import type { Service } from "./internet.ts";
import { type SiteCertificate, serverFlight, serverNameOf, WRONG_VERSION } from "./tls.ts";

const DAY = 86_400_000;
const PAGE_SIZE = 100;

export interface Site {
  /** Of `GET https://name/`. With `null`, nothing listens on port 443. */
  status?: number | null;
  /** What a TLS 1.2 handshake meets: the certificate, a TLS 1.3-only server, or a socket that is refused. */
  tls?: "1.2" | "1.3" | "refused";
  /** In place of parts of the usual certificate, which lasts 90 days and is renewed every 60. */
  certificate?: Partial<SiteCertificate>;
}

export type Log = "certSpotter" | "crtSh";

export interface Sites extends Service {
  /** A name that was never set serves a site with a valid certificate. */
  set(name: string, site: Site): void;
  /** Adds a certificate to the logs, which also list the one that each site has now. */
  issue(certificate: Partial<SiteCertificate> & { names: string[] }): void;
  /** Every request to a certificate log. */
  logsAsked: { at: number; log: Log }[];
  /** May answer in a log's place. */
  logFault?: (log: Log, request: Request) => Response | Promise<Response> | undefined;
}

const LOGS = new Map<string, Log>([
  ["api.certspotter.com", "certSpotter"],
  ["crt.sh", "crtSh"],
]);

/** Web sites, their certificates, and the certificate logs. */
export function createSites(now: () => number): Sites {
  const known = new Map<string, Site>();
  const issued: SiteCertificate[] = [];

  function certificateOf(name: string, facts = known.get(name)?.certificate): SiteCertificate {
    const validFrom = facts?.expiresAt ? facts.expiresAt - 90 * DAY : now() - (now() % (60 * DAY));
    return { issuer: "Example Trust", names: [name], validFrom, expiresAt: validFrom + 90 * DAY, ...facts };
  }

  function logged(domain: string, withSubdomains: boolean): SiteCertificate[] {
    const wildcard = domain.replace(/^[^.]+/, "*");
    const matches = (name: string) =>
      name === domain || (withSubdomains ? name.endsWith(`.${domain}`) : name === wildcard);
    const served = [...new Set([domain, ...known.keys()])].filter(matches).map((name) => certificateOf(name));
    return [...served, ...issued].filter(({ names, expiresAt }) => names.some(matches) && expiresAt > now());
  }

  const sites: Sites = {
    logsAsked: [],
    set: (name, site) => void known.set(name, { ...known.get(name), ...site }),
    issue: (facts) => void issued.push(certificateOf("", facts)),

    http(request, url) {
      const log = LOGS.get(url.hostname);
      if (log) {
        sites.logsAsked.push({ at: now(), log });
        return sites.logFault?.(log, request) ?? (log === "crtSh" ? crtSh : certSpotter)(url.searchParams, logged);
      }
      if (request.method !== "GET" || url.href !== `https://${url.hostname}/`) return undefined;
      const { status = 200 } = known.get(url.hostname) ?? {};
      if (status === null) return undefined;
      const { names, expiresAt } = certificateOf(url.hostname);
      const isFor = (name: string) => name === url.hostname || name === url.hostname.replace(/^[^.]+/, "*");
      // This is how Cloudflare tells a Worker of a certificate that it will not accept.
      if (expiresAt <= now() || !names.some(isFor)) return new Response(null, { status: 526 });
      return new Response("<!doctype html><title>Home</title>", { status });
    },

    tcp(_host, port, sent) {
      const name = port === 443 ? serverNameOf(sent) : undefined;
      if (!name) return undefined;
      const { status, tls } = known.get(name) ?? {};
      if (status === null || tls === "refused") return undefined;
      return tls === "1.3" ? WRONG_VERSION : serverFlight(certificateOf(name));
    },
  };
  return sites;
}

type Search = (domain: string, withSubdomains: boolean) => SiteCertificate[];

const stamp = (time: number) => new Date(time).toISOString().slice(0, 19);

function certSpotter(query: URLSearchParams, search: Search): Response {
  const rows = search(query.get("domain") ?? "", query.has("include_subdomains")).map((certificate, index) => ({
    id: String(index + 1),
    dns_names: certificate.names,
    issuer: { name: `C=GB, O=${certificate.issuer}, CN=E1` },
    not_before: `${stamp(certificate.validFrom)}Z`,
    not_after: `${stamp(certificate.expiresAt)}Z`,
    revoked: false,
  }));
  const after = Number(query.get("after"));
  return Response.json(rows.slice(after, after + PAGE_SIZE));
}

function crtSh(query: URLSearchParams, search: Search): Response {
  const rows = search(query.get("q")?.replace(/^%\./, "") ?? "", true).map((certificate, index) => ({
    id: index + 1,
    issuer_name: `C=GB, O=${certificate.issuer}, CN=E1`,
    common_name: certificate.names[0],
    name_value: certificate.names.join("\n"),
    not_before: stamp(certificate.validFrom),
    not_after: stamp(certificate.expiresAt),
  }));
  return Response.json(rows);
}
