import type { Availability } from "./availability.ts";
import type { FindingCode } from "./findings.ts";
import type { Sightings } from "./gate.ts";
import type { SpfWalk } from "./mail/spf-walk.ts";
import type { Part, Records, SlowPart } from "./observation.ts";
import type { Certificate } from "./tls/certificate.ts";

/** What is known of a domain's health: plain JSON, stored whole. A field that is missing is not known yet. */
export interface HealthState {
  checkedAt: number | null;
  /** Why the last check learned nothing. */
  error?: string;
  records: Records;
  /** Changes that were seen once and wait for another run. */
  sightings: Sightings;

  /** For a `watch` name: whether it has a public address, and mail servers. */
  active?: { address?: boolean; mail?: boolean };

  availability?: Availability;
  dmarcInherited?: boolean;
  /** The result of the last finished walk through the SPF includes, and the walk under way. */
  spfIncludes?: Pick<SpfWalk, "lookups" | "broken">;
  spfWalk?: SpfWalk;
  certificate?: Certificate;
  certificateError?: string;
  /** How many expiry reminders were sent, and for which certificate. */
  reminded?: { expiresAt: number; count: number };
  /** When each open finding was first seen. */
  findings?: Partial<Record<FindingCode, number>>;
  /** The parts that have been examined for findings at least once. */
  assessed?: Part[];
  triedAt?: Partial<Record<SlowPart, number>>;
}

/** The baseline of a name that was free a moment ago: whatever it is first seen with, it has gained. */
export const DORMANT_HEALTH: HealthState = {
  checkedAt: null,
  records: {},
  sightings: {},
  active: { address: false, mail: false },
};
