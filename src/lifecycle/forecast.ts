import type { Forecast, Knowledge } from "./domain.ts";
import type { DropWindow } from "./events.ts";
import type { Days, Stages } from "./stages.ts";
import { DAY, dayOf, HOUR, iso, MINUTE } from "./time.ts";
import { dateIn, momentIn } from "./zones.ts";

/** When the present stage began, as closely as we know, and how we know. */
interface Start {
  from: number;
  to: number;
  evidence: string;
}

type KnownStages = Stages & { known: boolean };

const STAGE_NAMES = { redemptionPeriod: "redemption", pendingDelete: "pending delete" };

const sum = (...stages: Days[]): Days => stages.reduce((a, b) => [a[0] + b[0], a[1] + b[1]]);
const dateOf = (time: number) => iso(time).slice(0, 10);
const daysOf = ([min, max]: Days) => (min === max ? `${min} days` : `${min} to ${max} days`);

/** When a name on its way out should drop. Others have no forecast. */
export function forecastOf(knowledge: Knowledge, stages: KnownStages): Forecast | null {
  const { status, registration, answeredAt } = knowledge;
  const { grace, redemption, pendingDelete } = stages;
  if (answeredAt === null) return null;

  if (status === "pendingDelete") {
    return windowOf(startOf(knowledge, status, stages), pendingDelete, stages);
  }
  if (status === "redemptionPeriod") {
    const forecast = windowOf(startOf(knowledge, status, stages), sum(redemption, pendingDelete), stages);
    return withStagesAhead(forecast, answeredAt, pendingDelete, stages);
  }
  const expiresAt = registration?.expiresAt;
  if (status !== "registered" || !expiresAt || expiresAt > answeredAt) return null;
  const evidence = `It expired on ${dateOf(expiresAt)}, and may still be renewed or sold instead of dropping`;
  const forecast = windowOf(
    { from: expiresAt, to: expiresAt, evidence },
    sum(grace, redemption, pendingDelete),
    stages,
  );
  return withStagesAhead(forecast, answeredAt, sum(redemption, pendingDelete), stages);
}

export function dropWindowOf({ earliest, latest, basis }: Forecast): DropWindow {
  return { earliest: iso(earliest), latest: iso(latest), basis };
}

function startOf(knowledge: Knowledge, status: keyof typeof STAGE_NAMES, stages: Stages): Start {
  const { statusAfter, registration } = knowledge;
  const stage = STAGE_NAMES[status];
  const isLast = status === "pendingDelete";
  const firstSeen = knowledge.statusSince ?? 0;
  // The extra day: a stage counted in dates runs into the day after its last.
  const atTheEarliest = firstSeen - ((isLast ? stages.pendingDelete : stages.redemption)[1] + 1) * DAY;
  const from = Math.max(statusAfter ?? 0, atTheEarliest);

  const changedAt = registration?.changedAt;
  const changeFits = changedAt && changedAt >= from - HOUR && changedAt <= firstSeen + HOUR;
  if (statusAfter !== null && statusAfter > atTheEarliest) {
    const [first, last] = changeFits ? [changedAt, changedAt] : [statusAfter, firstSeen];
    const when = dateOf(first) === dateOf(last) ? `on ${dateOf(last)}` : `between ${dateOf(first)} and ${dateOf(last)}`;
    return { from: first, to: last, evidence: `We saw it enter ${stage} ${when}` };
  }
  if (changeFits) {
    const evidence = `The registry last changed it on ${dateOf(changedAt)}, which we take as the start of ${stage}`;
    return { from: changedAt, to: changedAt, evidence };
  }

  const expiresAt = registration?.expiresAt;
  if (expiresAt) {
    const [min, max] = isLast ? sum(stages.grace, stages.redemption) : stages.grace;
    const start = { from: Math.max(from, expiresAt + min * DAY), to: Math.min(firstSeen, expiresAt + max * DAY) };
    const evidence = `It expired on ${dateOf(expiresAt)}, from which we estimate the start of ${stage}`;
    if (start.from <= start.to) return { ...start, evidence };
  }
  return {
    from,
    to: firstSeen,
    evidence: `It was already in ${stage} on ${dateOf(firstSeen)}, for how long we do not know`,
  };
}

function windowOf({ from, to, evidence }: Start, [min, max]: Days, { release, known }: KnownStages): Forecast {
  const rule = known
    ? `release follows after ${daysOf([min, max])}`
    : `we do not know this registry's timetable, so the range is a wide ${daysOf([min, max])}`;
  if (!release) {
    return { earliest: from + min * DAY, latest: to + (max + 1) * DAY, basis: `${evidence}; ${rule}, at any hour.` };
  }
  const { timeZone, hour, minute = 0, hours } = release;
  // Nobody says whose calendar a registry counts by. Where its zone and UTC differ, the window covers both.
  const datesOf = (time: number) => [dateIn(timeZone, time), dayOf(time)];
  const opening = (date: number) => momentIn(timeZone, date, hour * HOUR + minute * MINUTE);
  const clock = [hour, minute].map((part) => String(part).padStart(2, "0")).join(":");
  return {
    earliest: opening(Math.min(...datesOf(from)) + min),
    latest: opening(Math.max(...datesOf(to)) + max) + hours * HOUR,
    basis: `${evidence}; ${rule}, reportedly from about ${clock} ${timeZone} time.`,
  };
}

/** A name that is still in an earlier stage has the later ones ahead of it, whatever its dates suggested. */
function withStagesAhead(forecast: Forecast, answeredAt: number, ahead: Days, stages: KnownStages): Forecast {
  // Counted from noon, so that the forecast moves once a day and not with every check.
  const today = dayOf(answeredAt) * DAY + DAY / 2;
  const soonest = windowOf({ from: stages.release ? today : today - DAY / 2, to: today, evidence: "" }, ahead, stages);
  return {
    earliest: Math.max(forecast.earliest, soonest.earliest),
    latest: forecast.latest > soonest.earliest ? forecast.latest : soonest.latest,
    basis: forecast.basis,
  };
}
