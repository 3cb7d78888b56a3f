// Certificate logs, through Cert Spotter and then crt.sh.
import { getDomain } from "tldts";
import { z } from "zod";
import { jsonOf } from "../../net/outbound.ts";
import type { HealthContext } from "../subject.ts";
import { attributeOf, type Certificate, covers, namesToKeep, remindersDue } from "./certificate.ts";
import { type Allowance, backOff, takeCall } from "./log-limits.ts";

const CAPS = { timeoutMs: 10_000, maxBytes: 1024 * 1024 };
const MAX_PAGES = 3;
const MAX_SUBDOMAINS = 500;

interface Issuance
  extends Pick<Certificate, "issuer" | "subject" | "names" | "validFrom" | "expiresAt" | "fingerprint"> {
  id: string;
  revoked: boolean;
}

/** crt.sh gives UTC with no zone. */
const Time = z
  .string()
  .transform((text) => Date.parse(/(Z|[+-]\d\d:\d\d)$/.test(text) ? text : `${text}Z`))
  .pipe(z.number());

const CertSpotterRow = z
  .object({
    id: z.coerce.string(),
    dns_names: z.array(z.string()),
    not_before: Time,
    not_after: Time,
    cert_sha256: z.string().max(64).nullish(),
    issuer: z.object({ name: z.string() }).nullish(),
    revoked: z.boolean().nullish(),
  })
  .transform(
    (row): Issuance => ({
      id: row.id,
      issuer: attributeOf(row.issuer?.name ?? "", "O", "CN"),
      subject: null,
      names: row.dns_names.map((name) => name.toLowerCase()),
      validFrom: row.not_before,
      expiresAt: row.not_after,
      fingerprint: row.cert_sha256 ?? null,
      revoked: row.revoked ?? false,
    }),
  );

const CrtShRow = z
  .object({
    id: z.coerce.string(),
    name_value: z.string(),
    not_before: Time,
    not_after: Time,
    common_name: z.string().nullish(),
    issuer_name: z.string().nullish(),
  })
  .transform(
    (row): Issuance => ({
      id: row.id,
      issuer: attributeOf(row.issuer_name ?? "", "O", "CN"),
      subject: row.common_name?.slice(0, 253) ?? null,
      names: row.name_value.toLowerCase().split("\n"),
      validFrom: row.not_before,
      expiresAt: row.not_after,
      fingerprint: null,
      revoked: false,
    }),
  );

/** The longest-lasting certificate issued for a host. `null`: the logs list none; `undefined`: they could not be read. */
export async function readIssued(fqdn: string, context: HealthContext): Promise<Certificate | null | undefined> {
  const now = Date.now();
  const best = (issuances: Issuance[]): Certificate | null => {
    const usable = issuances.filter(
      ({ names, revoked, expiresAt }) => covers(names, fqdn) && !revoked && expiresAt > now,
    );
    const [latest] = usable.sort((a, b) => b.expiresAt - a.expiresAt);
    if (!latest) return null;
    const { id: _id, revoked: _revoked, ...facts } = latest;
    return { ...facts, source: "issued", names: namesToKeep(facts.names, fqdn), key: null, selfSigned: false };
  };
  // Pages run from old to new, so one that seems to be running out counts only when no page is left.
  const isEnough = (issuances: Issuance[]) => {
    const certificate = best(issuances);
    return certificate !== null && remindersDue(certificate, now) === 0;
  };
  const { issuances, complete } = await askCertSpotter("certSpotter", fqdn, context, isEnough);
  if (complete) return best(issuances);
  // crt.sh finds a wildcard only under the name above it.
  const listed = await askCrtSh(getDomain(fqdn, { allowPrivateDomains: true }) ?? fqdn, context);
  return listed && best(listed);
}

export interface Subdomains {
  names: string[];
  /** False when the logs hold more than was read or is listed. */
  complete: boolean;
}

/** Names under `fqdn` with an unexpired certificate. None is guessed, so a wildcard record adds no phantoms. */
export async function readSubdomains(fqdn: string, context: HealthContext): Promise<Subdomains | undefined> {
  const spotted = await askCertSpotter("certSpotterSubdomains", fqdn, context, () => false);
  const listed = spotted.complete ? [] : await askCrtSh(`%.${fqdn}`, context);
  if (!listed && !spotted.issuances.length) return undefined;
  const all = [...spotted.issuances, ...(listed ?? [])].flatMap(({ names }) => names);
  const names = [...new Set(all)].filter((name) => name.endsWith(`.${fqdn}`) && /^[\w.-]{1,253}$/.test(name)).sort();
  return { names: names.slice(0, MAX_SUBDOMAINS), complete: listed !== undefined && names.length <= MAX_SUBDOMAINS };
}

async function askCertSpotter(
  allowance: Exclude<Allowance, "crtSh">,
  domain: string,
  context: HealthContext,
  isEnough: (issuances: Issuance[]) => boolean,
): Promise<{ issuances: Issuance[]; complete: boolean }> {
  const url = new URL("https://api.certspotter.com/v1/issuances?expand=dns_names&expand=issuer");
  url.searchParams.set("domain", domain);
  url.searchParams.set(allowance === "certSpotter" ? "match_wildcards" : "include_subdomains", "true");
  const key = context.settings.certSpotterApiKey;
  const issuances: Issuance[] = [];
  for (let page = 0; page < MAX_PAGES; page++) {
    const rows = await ask(allowance, url, CertSpotterRow, context, key ? { authorization: `Bearer ${key}` } : {});
    if (!rows) break;
    issuances.push(...rows);
    const last = rows.at(-1);
    if (!last || isEnough(issuances)) return { issuances, complete: true };
    url.searchParams.set("after", last.id);
  }
  return { issuances, complete: false };
}

function askCrtSh(pattern: string, context: HealthContext): Promise<Issuance[] | undefined> {
  const url = new URL("https://crt.sh/?output=json&exclude=expired");
  url.searchParams.set("q", pattern);
  return ask("crtSh", url, CrtShRow, context);
}

async function ask(
  allowance: Allowance,
  url: URL,
  row: z.ZodType<Issuance>,
  { outbound, logs }: HealthContext,
  headers: Record<string, string> = {},
): Promise<Issuance[] | undefined> {
  if (outbound.remaining() < 1 || !takeCall(logs, allowance, Date.now())) return undefined;
  const reply = await outbound.fetch(url.href, { ...CAPS, headers });
  const rows = reply.ok && reply.status === 200 ? z.array(row).safeParse(jsonOf(reply)).data : undefined;
  // One name with too many certificates, or a question that is turned down, says nothing about the service.
  const isAboutName = reply.ok ? [400, 403].includes(reply.status) : ["tooLarge", "budget"].includes(reply.failure);
  if (!rows && !isAboutName) backOff(logs, allowance, reply, Date.now());
  return rows;
}
