import { setTimeout as sleep } from "node:timers/promises";
import { MINUTE, minuteOf, SECOND } from "../../src/lifecycle/time.ts";
import { MAX_IMPORT_ROWS } from "../../src/names/import/reading.ts";
import { atLeast, type Figure, shown } from "./figures.ts";
import { MEASURED_FROM, namesOf } from "./population.ts";
import { createSite, type Running } from "./site.ts";

const NAMES = 250_000;
const LATENCY_MS = 200;
const RUNNERS = [1, 2, 4, 8];

/** One run on a clock that keeps real time, so that its deadline counts. */
async function timedRun({ internet, fireCron }: Running): Promise<{ lookups: number; seconds: number }> {
  const [from, startedAt, asked] = [
    (minuteOf(internet.now) + 1) * MINUTE,
    performance.now(),
    internet.registries.asked.length,
  ];
  internet.now = from;
  const clock = setInterval(
    () => Object.assign(internet, { now: from + Math.round(performance.now() - startedAt) }),
    20,
  );
  await fireCron().finally(() => clearInterval(clock));
  return { lookups: internet.registries.asked.length - asked, seconds: (performance.now() - startedAt) / SECOND };
}

/** Every name is waiting for its first check, so the runners are the only limit. */
export async function paidFigures(): Promise<Figure[]> {
  const site = createSite(MEASURED_FROM);
  await site.run({ PLAN: "paid" }, async (app) => {
    for (let from = 0; from < NAMES; from += MAX_IMPORT_ROWS)
      await app.importCsv(namesOf(MAX_IMPORT_ROWS, "name", from).join("\n"));
  });
  site.internet.overrides.push({
    http: (_request, url) => (url.pathname.includes("/domain/") ? sleep(LATENCY_MS, undefined) : undefined),
  });

  const figures: Figure[] = [];
  const rates: number[] = [];
  for (const runners of RUNNERS) {
    const { lookups, seconds } = await site.run({ PLAN: "paid", RUNNERS: String(runners) }, timedRun);
    // A run that passes its minute keeps the next one out.
    const rate = lookups / Math.ceil(seconds / 60);
    rates.push(rate);
    figures.push({
      name: `Paid, ${shown(NAMES)} names, RUNNERS=${runners}`,
      value: `${shown(rate)} look-ups a minute; ${shown(seconds)} s a run`,
    });
  }
  return [...figures, atLeast("  most against one runner", Math.max(...rates) / (rates[0] ?? 0), 2, " times")];
}
