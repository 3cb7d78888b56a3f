import type { Change } from "./events.ts";
import { holdsOf, type Registration } from "./status.ts";
import { DAY } from "./time.ts";

/** One part of a registration. Each passes the gate by itself, so that one that flaps cannot hold up another. */
export interface Aspect {
  field: keyof Registration;
  /** Names what is new in `seen`, or gives `null`. Two runs must give the same text. */
  difference(known: Registration, seen: Registration): string | null;
  changes(known: Registration, seen: Registration): Change[];
}

/** WHOIS often gives a date with no time or zone, so two readings of one moment can be this far apart. */
export const DATE_TOLERANCE = 2 * DAY;

const LOCK = /^(?:(?:client|server) )?(?:transfer|update|delete) prohibited$/;
export const AUTO_RENEW = "auto renew period";

const locksOf = ({ eppStatuses }: Registration) => eppStatuses.filter((status) => LOCK.test(status));
const renewalOf = ({ eppStatuses }: Registration) => eppStatuses.filter((status) => status === AUTO_RENEW);
const without = (items: string[], others: string[]) => items.filter((item) => !others.includes(item));
const unlessSame = (known: string, seen: string) => (known === seen ? null : seen);
const lettersOf = (text: string | null) => text?.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "") ?? "";

function statusesThatMatter(registration: Registration): string {
  return [...holdsOf(registration), ...locksOf(registration), ...renewalOf(registration)].join();
}

/**
 * The known record, changed only by what another source shows beyond doubt. RDAP and WHOIS spell things differently
 * and leave different things out, so a status can appear but not go, and name servers count only if all are new.
 */
export function acrossSources(known: Registration, seen: Registration): Registration {
  const [before, after] = [known.nameservers, seen.nameservers];
  const hasMoved = before.length > 0 && after.length > 0 && without(after, before).length === after.length;
  return {
    ...known,
    expiresAt: seen.expiresAt,
    eppStatuses: [...new Set([...known.eppStatuses, ...holdsOf(seen), ...renewalOf(seen)])].sort(),
    nameservers: hasMoved ? after : before,
  };
}

export const ASPECTS: Aspect[] = [
  {
    field: "eppStatuses",
    difference: (known, seen) => unlessSame(statusesThatMatter(known), statusesThatMatter(seen)),
    changes(known, seen) {
      const changes: Change[] = [];
      const [before, after] = [holdsOf(known), holdsOf(seen)];
      const locks = without(locksOf(known), locksOf(seen));
      if (without(after, before).length) changes.push({ event: "hold", details: { holds: after } });
      if (before.length && !after.length) changes.push({ event: "holdLifted", details: { holds: before } });
      if (locks.length) changes.push({ event: "lockRemoved", details: { locks } });
      return changes;
    },
  },
  {
    field: "registrar",
    difference: (known, seen) =>
      known.registrar && seen.registrar ? unlessSame(lettersOf(known.registrar), lettersOf(seen.registrar)) : null,
    changes: ({ registrar: before }, { registrar: after }) =>
      before && after ? [{ event: "registrarChanged", details: { before, after } }] : [],
  },
  {
    field: "nameservers",
    difference: (known, seen) => unlessSame(known.nameservers.join(), seen.nameservers.join()),
    changes: (known, seen) => [
      { event: "nameserversChanged", details: { before: known.nameservers, after: seen.nameservers } },
    ],
  },
  {
    field: "expiresAt",
    difference: ({ expiresAt: before }, { expiresAt: after }) =>
      before && after && Math.abs(after - before) > DATE_TOLERANCE ? String(Math.round(after / DAY)) : null,
    // Whether a later date is a renewal depends on more than these two records; see expiry.ts.
    changes: () => [],
  },
];
