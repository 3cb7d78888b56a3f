// CPU and memory. These are measured while no simulated day is running.

import { MAX_IMPORT_BYTES, MAX_IMPORT_ROWS } from "../../src/names/import/reading.ts";
import { atMost, type Figure, percentile, shown, total } from "./figures.ts";
import { MEASURED_FROM, namesOf } from "./population.ts";
import { createSite, type Running } from "./site.ts";
import { runFor, type Steady } from "./steady.ts";

const WARMING = 15;
const SAMPLES = 31;
const MB = 1024 * 1024;

async function medianCpu({ inspector }: Running, work: (round: number) => Promise<unknown>): Promise<number> {
  const samples: number[] = [];
  for (let round = 0; round < WARMING + SAMPLES; round++) samples.push(await inspector.cpuOf(() => work(round)));
  return percentile(samples.slice(WARMING), 0.5);
}

function costOfRun({ site, population }: Steady): Promise<{ cpu: number; rowsRead: number; lookups: number }> {
  return site.run({}, async (app) => {
    const asked = app.internet.registries.asked.length;
    const runs: { rowsRead: number }[] = [];
    const cpu = await medianCpu(app, async () => runs.push(...(await runFor(1, app, population))));
    const lookups = (app.internet.registries.asked.length - asked) / runs.length;
    return { cpu, lookups, rowsRead: total(runs, "rowsRead") / runs.length };
  });
}

/** Both have fixed cadences that fill the same budget. */
export async function scalingFigures(small: Steady, large: Steady): Promise<Figure[]> {
  const [few, many] = [await costOfRun(small), await costOfRun(large)];
  const both = (key: keyof typeof few) => `${shown(few[key])}; ${shown(many[key])}`;
  return [
    { name: "Look-ups a run at 2,500 and 25,000 names", value: both("lookups") },
    { name: "  rows read a run", value: both("rowsRead") },
    atMost("  growth", many.rowsRead / few.rowsRead, 1.5, " times"),
    { name: "  CPU a run, in the runner", value: `${both("cpu")} ms` },
    atMost("  growth", many.cpu / few.cpu, 1.5, " times"),
  ];
}

export function requestFigures({ site, population }: Steady): Promise<Figure[]> {
  return site.run({}, async (app) => {
    const [name] = population.own;
    app.faults.idleRunner = true;
    const requests: Record<string, (round: number) => Promise<unknown>> = {
      "the cron handler": () => app.fireCron(),
      "GET /domains": () => app.must("GET", "/domains"),
      "GET /domains/:fqdn": () => app.must("GET", `/domains/${name}`),
      "POST /domains": (round) => app.must("POST", "/domains", { fqdn: `added-${round}.com` }),
      "PATCH /domains/:fqdn": (round) => app.must("PATCH", `/domains/${name}`, { label: `Label ${round}` }),
      "GET /overview": () => app.must("GET", "/overview"),
      "GET /events": () => app.must("GET", "/events"),
      "GET /deliveries": () => app.must("GET", "/deliveries"),
      "GET /channels": () => app.must("GET", "/channels"),
      "GET /budget": () => app.must("GET", "/budget"),
    };
    const figures: Figure[] = [];
    for (const [request, work] of Object.entries(requests)) {
      figures.push(atMost(`CPU outside the runner: ${request}`, await medianCpu(app, work), 5, " ms"));
    }
    return figures;
  });
}

/** As many rows as an import takes, with labels and tags that bring it close to the largest size. */
function largestFile(): string {
  const rowOf = (fqdn: string, index: number) =>
    `${fqdn},${`Café ${index} `.padEnd(200, "–label")},Client ${index % 100}`;
  const rows = namesOf(MAX_IMPORT_ROWS, "a-rather-long-imported-name").map(rowOf);
  const file = `domain,label,tags\n${rows.join("\n")}`;
  const share = Buffer.byteLength(file) / MAX_IMPORT_BYTES;
  if (share < 0.9 || share > 1) throw new Error(`The file is ${share} of the largest size.`);
  return file;
}

export function memoryFigures(): Promise<Figure[]> {
  return createSite(MEASURED_FROM).run({}, async (app) => {
    const file = largestFile();
    // The heap can be read only while the Worker waits.
    app.faults.slowQueryMs = 300;
    const works = {
      "the largest import": () => app.importCsv(file),
      "its export as CSV": () => app.must("GET", "/domains/export?format=csv"),
      "its export as JSON": () => app.must("GET", "/domains/export?format=json"),
      "a run": app.tick,
    };
    const figures: Figure[] = [];
    let mostQueries = 0;
    for (const [name, work] of Object.entries(works)) {
      const peak = await app.inspector.peakHeapOf(async () => {
        mostQueries = Math.max(mostQueries, (await app.measure(work)).d1Queries);
      });
      figures.push(atMost(`Heap during ${name}`, peak / MB, 64, " MB"));
    }
    return [...figures, atMost("D1 queries in any of those", mostQueries, 50)];
  });
}
