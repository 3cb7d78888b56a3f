import { randomBytes } from "node:crypto";

const SECRET_NAMES = ["ADMIN_TOKEN", "SESSION_SECRET", "ENCRYPTION_KEY"] as const;

export type Secrets = Record<(typeof SECRET_NAMES)[number], string>;

export function generateSecrets(): Secrets {
  // Hex never starts with a dash, and a double click selects all of it.
  return {
    ADMIN_TOKEN: randomBytes(32).toString("hex"),
    SESSION_SECRET: randomBytes(32).toString("hex"),
    ENCRYPTION_KEY: randomBytes(32).toString("base64"),
  };
}

/** New values for the secrets that are not among `existing`, and for no others. */
export function generateMissingSecrets(existing: string[]): Partial<Secrets> {
  const fresh = generateSecrets();
  return Object.fromEntries(SECRET_NAMES.filter((name) => !existing.includes(name)).map((name) => [name, fresh[name]]));
}
