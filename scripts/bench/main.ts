import { availableParallelism, cpus } from "node:os";
import { readFlags, runCommand, UsageError } from "../command.ts";
import { simulateFaults } from "../faults/simulation.ts";
import { memoryFigures, requestFigures, scalingFigures } from "./cost.ts";
import { dayFigures, liveDay } from "./day.ts";
import { atLeast, atMost, type Figure, formatFigures, shown } from "./figures.ts";
import { paidFigures } from "./paid.ts";
import { reachSteadyState, type Steady } from "./steady.ts";

const PARTS = ["day", "faults", "cpu", "memory", "paid"];

const USAGE = `Usage: npm run bench -- [--only ${PARTS.join(",")}] [--seed N]

Runs the bundled Worker against the simulated internet, and exits with 1 if a target is missed.
--seed is that of the fault simulation.`;

const NAMES = 25_000;
const TRANSITIONS = 10_000;

async function faultFigures(seed: number): Promise<Figure[]> {
  const report = await simulateFaults(seed, TRANSITIONS);
  const none = (name: string, found: string[]): Figure => ({
    ...atMost(`  ${name}`, found.length, 0),
    ...(found[0] && { target: found[0] }),
  });
  const faults = Object.values(report.faults).reduce((sum, count) => sum + count);
  return [
    atLeast("Transitions under faults", report.transitions, TRANSITIONS),
    { name: "  runs, faults and events", value: [report.runs, faults, report.events].map(shown).join("; ") },
    none('false "available"', report.falseAvailable),
    none("confirmed and not delivered", report.undelivered),
    none("repeated with a new id", report.repeated),
    none("wrong status once faults end", report.missed),
    none("wrong counts", report.miscounted),
  ];
}

function once<Result>(make: () => Result): () => Result {
  let result: Result | undefined;
  return () => {
    result ??= make();
    return result;
  };
}

await runCommand(async () => {
  const flags = readFlags(
    process.argv.slice(2),
    { only: { type: "string" }, seed: { type: "string", default: "1" } },
    USAGE,
  );
  if (!flags) return 0;
  const [chosen, seed] = [flags.only?.split(",") ?? PARTS, Number(flags.seed)];
  if (chosen.some((part) => !PARTS.includes(part)) || !Number.isInteger(seed)) throw new UsageError(USAGE);

  const minutes = () => shown(performance.now() / 60_000);
  async function part(name: string, measure: () => Promise<Figure[]>): Promise<Figure[]> {
    if (!chosen.includes(name)) return [];
    const figures = await measure();
    console.log(`${formatFigures(figures)}\n`);
    return figures;
  }

  console.error(
    "Registries, resolvers, receivers and the clock are simulated. The whole benchmark takes up to 15 minutes.",
  );
  const lifeCycle = once((): Promise<Steady> => reachSteadyState(NAMES, "lifeCycle"));
  const fixed = once((): Promise<Steady> => reachSteadyState(NAMES, "fixed"));
  const simulated = await Promise.all([
    part("day", async () => dayFigures(...(await Promise.all([lifeCycle().then(liveDay), fixed().then(liveDay)])))),
    part("faults", () => faultFigures(seed)),
  ]);
  const measureCpu = async () => [
    ...(await requestFigures(await lifeCycle())),
    ...(await scalingFigures(await reachSteadyState(NAMES / 10, "fixed"), await fixed())),
  ];
  const cpu = await part("cpu", measureCpu);
  const rest = await Promise.all([part("memory", memoryFigures), part("paid", paidFigures)]);

  const missed = [...simulated, cpu, ...rest].flat().filter(({ holds }) => holds === false);
  console.log(
    `${missed.length} targets missed, in ${minutes()} minutes on ${availableParallelism()} cores of ${cpus()[0]?.model}.`,
  );
  return missed.length ? 1 : 0;
});
