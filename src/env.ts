import type { Runner } from "./worker.ts";

/** The Worker's bindings, secrets and variables. docs/deploy.md describes each. */
export interface Env {
  DB: D1Database;
  CACHE: KVNamespace;
  RUNNER: DurableObjectNamespace<Runner>;
  EMAIL?: SendEmail;
  ASSETS?: Fetcher;

  ADMIN_TOKEN?: string;
  SESSION_SECRET?: string;
  ENCRYPTION_KEY?: string;

  ALERT_FROM_ADDRESS?: string;
  WEBHOOK_HOST_ALLOWLIST?: string;
  WEBAUTHN_RP_ID?: string;
  ACCESS_TEAM_DOMAIN?: string;
  ACCESS_AUDIENCE?: string;
  PLAN?: string;
  RUNNERS?: string;
}
