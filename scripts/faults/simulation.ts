// Names go through their lives while everything around the Worker fails in turn. The seed fixes the story; the order
// of requests inside a run is still the machine's.

import { DAY, MINUTE } from "../../src/lifecycle/time.ts";
import { type Simulated, startSimulated } from "../local/simulated.ts";
import { createRandom, type Random } from "../simulator/random.ts";
import { createCast } from "./cast.ts";
import { createMischief } from "./mischief.ts";
import { judge, type Verdict } from "./verdict.ts";

export interface FaultReport extends Verdict {
  transitions: number;
  runs: number;
  faults: Record<string, number>;
  peakSubrequests: number;
}

export async function simulateFaults(seed: number, transitions: number): Promise<FaultReport> {
  const app = await startSimulated({ now: Date.parse("2027-01-11T12:00:00Z"), vars: { WEBHOOK_HOST_ALLOWLIST: "*" } });
  try {
    return await play(app, createRandom(seed), transitions);
  } finally {
    await app.close();
  }
}

async function play(app: Simulated, random: Random, wanted: number): Promise<FaultReport> {
  const report = { transitions: 0, runs: 0, faults: {} as Record<string, number>, peakSubrequests: 0 };
  const count = (fault: string) => Object.assign(report.faults, { [fault]: (report.faults[fault] ?? 0) + 1 });
  const cast = await createCast(app, random);
  const mischief = createMischief(app, random);
  const fire = () => app.fireCron().catch(() => {});

  /** Something that happens while a registry is being asked. */
  let interruption: (() => Promise<unknown>) | undefined;
  app.internet.overrides.push({
    async http(_request, url) {
      const interrupt = url.pathname.includes("/domain/") ? interruption : undefined;
      if (interrupt) interruption = undefined;
      await interrupt?.();
      return cast.blip(url);
    },
  });
  const overlap = () => {
    app.internet.now += MINUTE;
    return fire();
  };
  const interruptions = {
    "edit in mid-run": cast.edit,
    "delete in mid-run": cast.replace,
    "overlapping cron": overlap,
  };

  while (report.transitions < wanted) {
    mischief.stir().forEach(count);
    if (random.chance(0.04) && count("skipped crons")) app.internet.now += random.oneOf([1, 2, 5, 30, 180]) * MINUTE;
    app.internet.now += MINUTE;
    report.transitions += cast.advance();
    const [name, interrupt] = random.oneOf(Object.entries(interruptions));
    interruption = random.chance(0.15) ? () => count(name) && interrupt() : undefined;
    if (random.chance(0.1) && cast.planBlip()) count('one false "not found"');
    const { subrequests } = await app.measure(fire);
    report.peakSubrequests = Math.max(report.peakSubrequests, subrequests);
    if (random.chance(0.04) && count("repeated cron")) await fire();
    report.runs++;
  }

  mischief.calm();
  interruption = undefined;
  cast.calm();
  await drain(app);
  return { ...report, ...(await judge(app, cast.lives)) };
}

/** With the faults over, every pause and every wait for a retry passes, and the outbox empties. */
async function drain(app: Simulated): Promise<void> {
  app.internet.now = Math.ceil(app.internet.now / DAY) * DAY + DAY / 2;
  for (let [runs, quiet] = [0, 0]; runs < 500 && quiet < 8; runs++) {
    await app.tick();
    const owed = await app.db.prepare("SELECT 1 FROM deliveries WHERE state = 'pending' LIMIT 1").first();
    quiet = owed ? 0 : quiet + 1;
  }
}
