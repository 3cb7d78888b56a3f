// A lane is a ring of slots, and each of its names has a place on it. A cursor goes round once a period. A check moves
// only the cursor, so it writes no index entry, and whatever a run leaves undone is still ahead of the cursor.

import { isLifeCycleLane, type Lane } from "./cadence.ts";

export interface Place {
  slot: number;
  fqdn: string;
}

/** Everything up to and including its place has been served; `owed` slots, from its own on, are due. */
export interface Cursor extends Place {
  owed: number;
}

export const START: Cursor = { slot: 0, fqdn: "", owed: 0 };

/** Life-cycle lanes change their period with the budget, so their rings have a size of their own. */
const LIFE_CYCLE_SLOTS = 1440;

/** Sums of fractions fall a hair short of whole numbers. */
const whole = (slots: number) => Math.floor(slots + 1e-6);

export function ringSizeOf(lane: Lane): number {
  return isLifeCycleLane(lane) ? LIFE_CYCLE_SLOTS : Number(lane);
}

/** A name's slot in every life-cycle lane (FNV-1a), so that changing lane needs no search for room. */
export function hashedSlotOf(fqdn: string): number {
  let hash = 0x811c9dc5;
  for (const character of fqdn) hash = Math.imul(hash ^ character.charCodeAt(0), 0x01000193);
  return (hash >>> 0) % LIFE_CYCLE_SLOTS;
}

/** Time has passed. The debt stops at one lap, since checking every name once makes up for any delay. */
export function accrue(cursor: Cursor, size: number, period: number, minutes: number): Cursor {
  const lap = cursor.fqdn ? size + 1 : size;
  return { ...cursor, owed: Math.min(lap, cursor.owed + (minutes * size) / period) };
}

/** The due slots end before this one. At `size` or more, they wrap round to the start of the ring. */
export function horizonOf(cursor: Cursor): number {
  return cursor.slot + whole(cursor.owed);
}

/** Moves past `place`, which was due. */
export function passTo(cursor: Cursor, size: number, place: Place): Cursor {
  const wrapped = place.slot < cursor.slot || (place.slot === cursor.slot && place.fqdn <= cursor.fqdn);
  return { slot: place.slot, fqdn: place.fqdn, owed: cursor.owed - (place.slot - cursor.slot + (wrapped ? size : 0)) };
}

/** Moves past everything that was due. */
export function passAll(cursor: Cursor, size: number): Cursor {
  const slots = whole(cursor.owed);
  return slots === 0
    ? cursor
    : { slot: (cursor.slot + slots) % size, fqdn: "", owed: Math.max(0, cursor.owed - slots) };
}

/** In how many runs, 1 being the next, a slot falls due. */
export function runsUntil(cursor: Cursor, size: number, period: number, slot: number): number {
  const slotsAhead = ((slot - cursor.slot + size) % size) + 1 - cursor.owed;
  return Math.max(1, Math.ceil((slotsAhead * period) / size - 1e-6));
}
