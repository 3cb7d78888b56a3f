import type { Lane } from "./cadence.ts";
import { type Cursor, runsUntil, START } from "./ring.ts";

const MINUTES_A_DAY = 1440;

export interface SlotLoad {
  period: number;
  slot: number;
  names: number;
}

/** Hands out slots for fixed cadences, each time the one whose minutes over the next day are the least loaded. */
export function createSlotPicker(
  loads: SlotLoad[],
  cursors: Partial<Record<Lane, Cursor>>,
): (period: number) => number {
  const byMinute = new Array<number>(MINUTES_A_DAY).fill(0);
  const firstMinuteOf = (period: number, slot: number) =>
    runsUntil({ ...(cursors[`${period}`] ?? START), owed: 0 }, period, period, slot) - 1;

  function add({ period, slot, names }: SlotLoad): void {
    for (let minute = firstMinuteOf(period, slot); minute < MINUTES_A_DAY; minute += period) {
      byMinute[minute] = (byMinute[minute] ?? 0) + names;
    }
  }

  function meanLoadOf(period: number, slot: number): number {
    let [total, minutes] = [0, 0];
    for (let minute = firstMinuteOf(period, slot); minute < MINUTES_A_DAY; minute += period) {
      total += byMinute[minute] ?? 0;
      minutes++;
    }
    return total / minutes;
  }

  loads.forEach(add);
  return (period) => {
    let [best, least] = [0, Number.POSITIVE_INFINITY];
    for (let slot = 0; slot < period && least > 0; slot++) {
      const load = meanLoadOf(period, slot);
      if (load < least) [best, least] = [slot, load];
    }
    add({ period, slot: best, names: 1 });
    return best;
  };
}
