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

const VERISIGN: Stages = {
  grace: [0, 45],
  redemption: [30, 30],
  pendingDelete: [5, 5],
  release: { timeZone: "America/New_York", hour: 14, hours: 3 },
  source: "Stage lengths: the .com registry agreement. Release time: reported by third parties, unconfirmed.",
};

const UNKNOWN: Stages = { grace: [0, 90], redemption: [0, 90], pendingDelete: [0, 90], release: null, source: "None" };

const TIMETABLES: Record<string, Stages> = { com: VERISIGN, net: VERISIGN };

export function stagesOf(tld: string): Stages & { known: boolean } {
  const stages = TIMETABLES[tld];
  return { ...(stages ?? UNKNOWN), known: stages !== undefined };
}
