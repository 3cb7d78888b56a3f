import type { Purpose } from "../lifecycle/status.ts";
import type { Outbound } from "../net/outbound.ts";
import type { Settings } from "../store/settings.ts";
import type { LogLimits } from "./tls/log-limits.ts";

export interface Host {
  fqdn: string;
  registrable: string;
}

/** What health needs to know of a domain. */
export interface HealthSubject extends Host {
  purpose: Purpose;
  alertOnAddressChange: boolean;
  mutedFindings: string[];
  inMaintenance: boolean;
}

export interface HealthContext {
  outbound: Outbound;
  settings: Pick<Settings, "resolvers" | "certSpotterApiKey">;
  /** Changed in place by every call to a certificate log; the caller stores it. */
  logs: LogLimits;
}
