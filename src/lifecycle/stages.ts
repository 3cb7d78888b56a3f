/** The shortest and longest length of a stage. */
export type Days = [min: number, max: number];

/** A registry's timetable from expiry to release. */
export interface Stages {
  grace: Days;
  redemption: Days;
  pendingDelete: Days;
  /** When releases begin on the last day, and for how many hours they go on. */
  release: { timeZone: string; hour: number; minute?: number; hours: number } | null;
  source: string;
}

const GTLD: Stages = {
  grace: [0, 45],
  redemption: [30, 30],
  pendingDelete: [5, 5],
  release: null,
  source:
    "The usual gTLD life cycle (RFC 3915, with the lengths of the .com registry agreement). A registry may differ.",
};

const VERISIGN: Stages = {
  ...GTLD,
  release: { timeZone: "America/New_York", hour: 14, hours: 3 },
  source: "Stage lengths: the .com registry agreement. Release time: reported by third parties, unconfirmed.",
};

const SWEDISH: Stages = {
  grace: [10, 10],
  redemption: [60, 60],
  pendingDelete: [7, 7],
  // The registry gives only the earliest time, so the window is the rest of that day.
  release: { timeZone: "UTC", hour: 4, hours: 20 },
  source:
    "https://support.registry.se/en-US/kb/articles/hur-g-r-frisl-ppning-av-dom-ner-till and https://nunames.nu/domain-expiration/",
};

/** A registry that releases a name straight from its restorable stage. The registrar chooses when that begins. */
function quarantine(days: number, source: string): Stages {
  return { grace: [0, 45], redemption: [days, days], pendingDelete: [0, 0], release: null, source };
}

export const TIMETABLES: ReadonlyMap<string, Stages> = new Map(
  Object.entries<Stages>({
    com: VERISIGN,
    net: VERISIGN,
    be: quarantine(40, "https://docs.dnsbelgium.be/be/general/deletes.html"),
    ca: {
      grace: [0, 45],
      redemption: [30, 30],
      // At least 60 hours, until the next Wednesday's release.
      pendingDelete: [2, 11],
      release: null,
      source: "https://cira.ca/domain-name-life-cycle and https://www.domdom.ca/help/ca_lifecycle.aspx",
    },
    de: quarantine(30, "https://njq-ip.com/country/germany/domain-names/general-information"),
    eu: quarantine(40, "https://support.rebel.ca/hc/en-us/articles/48984037337627"),
    fr: quarantine(30, "https://milodomain.com/en/blog/redemption-period-afnic-recuperer-nom-domaine-fr-expire"),
    id: {
      grace: [0, 35],
      redemption: [30, 30],
      // The registry shows redemption as "pending delete" too.
      pendingDelete: [7, 37],
      release: null,
      source: "https://pandi.id/en/domain-management/domain-life-cycle/",
    },
    nl: quarantine(
      40,
      "https://www.sidn.nl/en/about-nl/updating-your-registration/redeeming-a-quarantined-domain-name/",
    ),
    nu: SWEDISH,
    nz: quarantine(90, "https://kb.sitehost.nz/domains/cancelling"),
    se: SWEDISH,
    uk: {
      grace: [30, 30],
      redemption: [60, 60],
      pendingDelete: [5, 5],
      release: null,
      source:
        "https://registrars.nominet.uk/uk-namespace/new-domain-expiry-process-and-introduction-of-drop-lists-for-uk/",
    },
  }),
);

const UNKNOWN: Stages = { grace: [0, 90], redemption: [0, 90], pendingDelete: [0, 90], release: null, source: "None" };

// ICANN's contracts bind none of these. An `xn--` TLD may be a country's, so it is not assumed to be generic either.
const OUTSIDE_ICANN_RULES = /^(?:..|edu|gov|int|mil|xn--.*)$/;

export function stagesOf(tld: string): Stages & { known: boolean } {
  const stages = TIMETABLES.get(tld) ?? (OUTSIDE_ICANN_RULES.test(tld) ? undefined : GTLD);
  return { ...(stages ?? UNKNOWN), known: stages !== undefined };
}
