import type { Budget } from "../../src/api/schemas/budget.ts";
import { DAY, MINUTE } from "../../src/lifecycle/time.ts";
import type { Spent } from "../local/simulated.ts";
import { MEASURED_FROM, type Population, populate } from "./population.ts";
import { createSite, HOOK, type Running, type Site } from "./site.ts";

export interface Steady {
  site: Site;
  population: Population;
}

const SETTLING_RUNS = 40;

/** The fixed cadence at which `size` names take what the free plan has left after the own names' health. */
async function evenCadence(app: Running, size: number): Promise<number> {
  const { healthPerMinute } = await app.must<Budget>("GET", "/budget");
  return Math.ceil(size / (45 - healthPerMinute));
}

/**
 * A free deployment in steady state at the start of the measured day. First checks, which on the free plan would take
 * two days, are made on the paid plan a day earlier.
 */
export async function reachSteadyState(size: number, cadences: "lifeCycle" | "fixed"): Promise<Steady> {
  const site = createSite(MEASURED_FROM - DAY);
  const population = populate(site.internet, size, Math.round(size / 1250));
  const { watched, own } = population;
  population.advance();

  await site.run({ PLAN: "paid", RUNNERS: "4" }, async (app) => {
    await app.must("POST", "/channels", { type: "webhook", target: HOOK, default: true });
    await app.importCsv(`domain,purpose\n${own.map((fqdn) => `${fqdn},own`).join("\n")}`);
    const cadence = cadences === "fixed" ? await evenCadence(app, size + own.length) : "";
    await app.importCsv(`domain,cadence\n${watched.map((fqdn) => `${fqdn},${cadence}`).join("\n")}`);
    while ((await app.must<{ total: number }>("GET", "/domains?status=unknown&limit=1")).total > 0) await app.tick();
    // Otherwise the day that is skipped would be made up for during the one that is measured.
    await app.db.exec("DELETE FROM runner");
  });

  site.internet.now = MEASURED_FROM - SETTLING_RUNS * MINUTE;
  await site.run({}, (app) => runFor(SETTLING_RUNS, app, population));
  return { site, population };
}

export async function runFor(minutes: number, app: Running, population: Population): Promise<Spent[]> {
  const runs: Spent[] = [];
  while (runs.length < minutes) {
    app.internet.now += MINUTE;
    population.advance();
    runs.push(await app.measure(app.fireCron));
  }
  return runs;
}
