import { DAY, dayOf, HOUR } from "../../src/lifecycle/time.ts";
import type { Internet } from "../simulator/internet.ts";
import { createRandom, type Random } from "../simulator/random.ts";
import type { RegistryRecord } from "../simulator/registries.ts";

/** When the measured day begins. */
export const MEASURED_FROM: number = Date.parse("2027-01-14T16:00:00Z");

const DROPS_A_DAY = 20;
const OWN_NAMES = 50;

/** Of every twenty names. */
const TLDS = "com com com com com com com com com net org org info xyz top shop online app site biz".split(" ");

/** Verisign releases from 14:00 in New York, which is this in January. */
const VERISIGN_OPENS = 19 * HOUR;

export interface Turn {
  at: number;
  fqdn: string;
  facts: Partial<RegistryRecord>;
}

export interface Population {
  watched: string[];
  own: string[];
  /** Drops in the measured day, after pending delete and with no warning. */
  drops: Turn[];
  suddenDrops: Turn[];
  /** Makes the registries show everything that has happened by the internet's present. */
  advance(): void;
}

export function namesOf(count: number, stem: string, from: number = 0): string[] {
  return Array.from({ length: count }, (_, index) => `${stem}-${from + index}.${TLDS[(from + index) % TLDS.length]}`);
}

/** Redemption for 30 days, then pending delete, and the drop in the day that begins at `from`. */
function decline(fqdn: string, from: number, random: Random): Turn[] {
  const midnight = dayOf(from) * DAY;
  const isVerisign = /\.(com|net)$/.test(fqdn);
  // Other registries publish no hour, so their names drop at any time of the sixth day.
  const dropAt = isVerisign ? midnight + VERISIGN_OPENS + random.below(3 * HOUR) : from + random.below(DAY);
  const pendingAt = isVerisign
    ? midnight - 5 * DAY + 6 * HOUR + random.below(16 * HOUR)
    : dropAt - 5 * DAY - random.below(DAY);
  const redemptionAt = pendingAt - 30 * DAY;
  return [
    { fqdn, at: redemptionAt, facts: { stage: "redemptionPeriod", expiresAt: redemptionAt - 40 * DAY } },
    { fqdn, at: pendingAt, facts: { stage: "pendingDelete" } },
    { fqdn, at: dropAt, facts: { stage: "available" } },
  ];
}

/** A watchlist in steady state: expiries spread over the year, and each day's drops on their way for five weeks. */
export function populate(internet: Internet, size: number, dropsADay: number = DROPS_A_DAY): Population {
  const random = createRandom(8);
  const [watched, own] = [namesOf(size, "squat"), namesOf(OWN_NAMES, "client")];
  for (const fqdn of [...watched, ...own])
    internet.registries.set(fqdn, { expiresAt: MEASURED_FROM + DAY + random.below(365 * DAY) });

  // From yesterday's drops to those whose redemption begins today.
  const declining = watched.slice(0, 38 * dropsADay);
  const declines = declining.flatMap((fqdn, index) =>
    decline(fqdn, MEASURED_FROM + (Math.floor(index / dropsADay) - 1) * DAY, random),
  );
  const suddenDrops = watched
    .slice(declining.length, declining.length + dropsADay)
    .map((fqdn): Turn => ({ fqdn, at: MEASURED_FROM + random.below(HOUR), facts: { stage: "available" } }));
  const ahead = [...declines, ...suddenDrops].sort((a, b) => b.at - a.at);

  return {
    // Slots are handed out in the order of adding, so the names that drop must not stand together.
    watched: watched
      .map((fqdn) => ({ fqdn, place: random.below(2 ** 30) }))
      .sort((a, b) => a.place - b.place)
      .map(({ fqdn }) => fqdn),
    own,
    suddenDrops,
    drops: declines.filter(
      ({ at, facts }) => facts.stage === "available" && at >= MEASURED_FROM && at < MEASURED_FROM + DAY,
    ),
    advance() {
      for (let turn = ahead.at(-1); turn && turn.at <= internet.now; turn = ahead.at(-1)) {
        internet.registries.set(turn.fqdn, { ...turn.facts, changedAt: turn.at });
        ahead.pop();
      }
    },
  };
}
