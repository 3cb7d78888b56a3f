import type { Service } from "./internet.ts";

export type Sites = Service;

/** Web sites, their certificates, and the certificate logs. */
export function createSites(_now: () => number): Sites {
  return {};
}
