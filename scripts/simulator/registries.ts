import type { Service } from "./internet.ts";

const DAY = 86_400_000;

export type Stage = "registered" | "held" | "redemptionPeriod" | "pendingDelete" | "available" | "reserved";

export interface RegistryRecord {
  stage: Stage;
  createdAt: number;
  changedAt: number;
  expiresAt: number | null;
  registrar: string;
  nameservers: string[];
  /** In place of the stage's usual statuses. */
  statuses?: string[];
}

export interface Question {
  at: number;
  name: string;
  host: string;
  protocol: "rdap" | "whois";
}

export interface Registries extends Service {
  /** Every question that a registry was asked. */
  asked: Question[];
  /** A name that was never set is registered and quiet, unless `isFree` says otherwise. */
  get(name: string): RegistryRecord;
  isFree?: (name: string) => boolean;
  set(name: string, facts: Partial<RegistryRecord>): void;
  /** Somebody registers the name now. */
  register(name: string, facts?: Partial<RegistryRecord>): void;
  isDelegated(name: string): boolean;
  /** May answer an RDAP question in the registry's place. */
  rdapFault?: (question: Question) => Response | Promise<Response> | undefined;
  /** May answer a WHOIS question in the registry's place. */
  whoisFault?: (question: Question) => string | Promise<string> | undefined;
}

const STATUSES: Partial<Record<Stage, string[]>> = {
  registered: ["client transfer prohibited"],
  held: ["client hold", "client transfer prohibited"],
  redemptionPeriod: ["redemption period", "pending delete"],
  pendingDelete: ["pending delete"],
};

/** IANA and every registry, over RDAP and WHOIS. */
export function createRegistries(now: () => number): Registries {
  const records = new Map<string, RegistryRecord>();
  let quiet: RegistryRecord | undefined;

  const registries: Registries = {
    asked: [],
    get(name) {
      quiet ??= {
        stage: "registered",
        createdAt: now() - 900 * DAY,
        changedAt: now() - 170 * DAY,
        expiresAt: now() + 195 * DAY,
        registrar: "Harbour Names Ltd",
        nameservers: ["ns1.example.net", "ns2.example.net"],
      };
      return records.get(name) ?? (registries.isFree?.(name) ? { ...quiet, stage: "available" } : quiet);
    },
    set(name, facts) {
      records.set(name, { ...registries.get(name), changedAt: now(), ...facts });
    },
    register(name, facts) {
      registries.set(name, { stage: "registered", createdAt: now(), expiresAt: now() + 365 * DAY, ...facts });
    },
    isDelegated(name) {
      const labels = name.split(".");
      return labels.every((_, index) => registries.get(labels.slice(index).join(".")).stage === "registered");
    },

    http(_request, url) {
      if (url.hostname === "data.iana.org") return bootstrap();
      const name = url.pathname.match(/\/domain\/([^/]+)$/)?.[1];
      if (!name) return undefined;
      const question = note(name, url.hostname, "rdap");
      return registries.rdapFault?.(question) ?? rdapReply(name, registries.get(name));
    },
    async tcp(host, port, sent) {
      if (port !== 43) return undefined;
      const query = new TextDecoder().decode(sent).trim();
      const name = query.split(" ").at(-1)?.replace(/\/e$/, "") ?? "";
      if (host === "whois.iana.org") return new TextEncoder().encode(referral(name));
      const question = note(name, host, "whois");
      const fault = await registries.whoisFault?.(question);
      return new TextEncoder().encode(fault ?? whoisReply(name, registries.get(name)));
    },
  };

  function note(name: string, host: string, protocol: Question["protocol"]): Question {
    const question = { at: now(), name, host, protocol };
    registries.asked.push(question);
    return question;
  }

  return registries;
}

const RDAP_SERVERS = {
  com: "https://rdap.verisign.com/com/v1/",
  net: "https://rdap.verisign.com/net/v1/",
  org: "https://rdap.publicinterestregistry.org/rdap/",
};

function bootstrap(): Response {
  return Response.json({ services: Object.entries(RDAP_SERVERS).map(([tld, url]) => [[tld], [url]]) });
}

/** A two-letter TLD that Dropwatch's tables do not list has no WHOIS server here either. */
function referral(tld: string): string {
  return `domain: ${tld.toUpperCase()}\nstatus: ACTIVE\nwhois: ${tld.length > 2 ? `whois.nic.${tld}` : ""}\n`;
}

const stamp = (time: number) => new Date(time).toISOString();

function rdapReply(name: string, record: RegistryRecord): Response {
  const headers = { "content-type": "application/rdap+json" };
  if (record.stage === "available") return new Response(null, { status: 404, headers });
  if (record.stage === "reserved") {
    return Response.json({ errorCode: 404, description: ["This name is reserved."] }, { status: 404, headers });
  }
  const card = (...fields: string[][]) => ["vcard", fields.map(([key, value]) => [key, {}, "text", value])];
  const abuse = { roles: ["abuse"], vcardArray: card(["email", "abuse@registrar.example"], ["tel", "+1.5555550100"]) };
  const dates = { registration: record.createdAt, "last changed": record.changedAt, expiration: record.expiresAt };
  const body = {
    objectClassName: "domain",
    ldhName: name,
    status: record.statuses ?? STATUSES[record.stage],
    events: Object.entries(dates).flatMap(([eventAction, at]) => (at ? { eventAction, eventDate: stamp(at) } : [])),
    entities: [{ roles: ["registrar"], vcardArray: card(["fn", record.registrar]), entities: [abuse] }],
    nameservers: record.nameservers.map((ldhName) => ({ objectClassName: "nameserver", ldhName })),
    secureDNS: { delegationSigned: false },
  };
  return Response.json(body, { headers });
}

function whoisReply(name: string, record: RegistryRecord): string {
  if (record.stage === "available") return `No match for "${name}".\r\n`;
  if (record.stage === "reserved") return "This name is reserved by the registry.\r\n";
  const camelCase = (status: string) => status.replace(/ (.)/g, (_, letter: string) => letter.toUpperCase());
  return [
    `Domain Name: ${name}`,
    `Registrar: ${record.registrar}`,
    `Creation Date: ${stamp(record.createdAt)}`,
    `Updated Date: ${stamp(record.changedAt)}`,
    ...(record.expiresAt ? [`Registry Expiry Date: ${stamp(record.expiresAt)}`] : []),
    ...(record.statuses ?? STATUSES[record.stage] ?? []).map((status) => `Domain Status: ${camelCase(status)}`),
    ...record.nameservers.map((host) => `Name Server: ${host}`),
    "",
  ].join("\r\n");
}
