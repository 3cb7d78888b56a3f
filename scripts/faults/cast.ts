import { MINUTE } from "../../src/lifecycle/time.ts";
import type { Simulated } from "../local/simulated.ts";
import type { Random } from "../simulator/random.ts";
import type { Stage } from "../simulator/registries.ts";
import { HOOK, type Life } from "./verdict.ts";

/** The watched names, their true lives, and the user who meddles with them. */
export interface Cast {
  lives: Life[];
  /** Moves some names to their next stage, and says how many. */
  advance(): number;
  edit(): Promise<unknown>;
  /** Removes a name and adds a new one. */
  replace(): Promise<void>;
  /** Chooses a name to be falsely "not found" once, which `blip` then does. */
  planBlip(): boolean;
  blip(url: URL): Response | undefined;
  calm(): void;
}

const NAMES = 64;
const TRANSITIONS_A_RUN = 8;
/** Long enough for a stage to be seen and confirmed when nothing fails. */
const SHORTEST_STAGE = 5 * MINUTE;

/** `registered` after `pendingDelete` or `registered` is a new holder. */
const NEXT: Partial<Record<Stage, Stage[]>> = {
  registered: ["redemptionPeriod", "redemptionPeriod", "available", "registered"],
  redemptionPeriod: ["pendingDelete"],
  pendingDelete: ["available", "available", "registered"],
  available: ["registered"],
};

export async function createCast(app: Simulated, random: Random): Promise<Cast> {
  const { internet } = app;
  const lives: Life[] = [];
  const living = () => lives.filter(({ removed }) => !removed);
  const blipped = new Set<Life>();
  let blipping: string | undefined;

  async function add(): Promise<void> {
    const index = lives.length;
    // One in sixteen is asked over WHOIS, and one in sixteen has health checks.
    const fqdn = `name-${index}.${index % 16 === 0 ? "se" : index % 3 ? "com" : "org"}`;
    lives.push({ fqdn, stages: [{ stage: "registered", at: 0 }], removed: false });
    const notifyOn = ["dropping", "available", "registered"];
    await app.api("POST", "/domains", {
      fqdn,
      notifyOn,
      cadenceMinutes: 3,
      purpose: index % 16 === 1 ? "own" : "watch",
    });
  }

  for (const target of [HOOK, "https://hooks.slack.com/services/T0/B0/x"]) {
    await app.must("POST", "/channels", { type: "webhook", target, default: true });
  }
  while (lives.length < NAMES) await add();
  for (let run = 0; run < 4; run++) await app.tick();

  return {
    lives,
    advance(): number {
      const ripe = living().filter(({ stages }) => internet.now - (stages.at(-1)?.at ?? 0) >= SHORTEST_STAGE);
      const chosen = new Set(ripe.slice(0, TRANSITIONS_A_RUN).map(() => random.oneOf(ripe)));
      for (const { fqdn, stages } of chosen) {
        const stage = random.oneOf(NEXT[internet.registries.get(fqdn).stage] ?? []);
        if (stage === "registered") internet.registries.register(fqdn);
        else internet.registries.set(fqdn, { stage });
        stages.push({ stage, at: internet.now });
      }
      return chosen.size;
    },
    edit: () =>
      app.api("PATCH", `/domains/${random.oneOf(living()).fqdn}`, {
        label: `Edited ${internet.now}`,
        cadenceMinutes: 2 + random.below(3),
      }),
    async replace(): Promise<void> {
      const life = random.oneOf(living());
      life.removed = true;
      await app.api("DELETE", `/domains/${life.fqdn}`);
      await add();
    },
    /**
     * A server that answers for other names and lies about one, twice, cannot be told from one that tells the truth.
     * So a name gets one lie, and only if it has never really been free.
     */
    planBlip(): boolean {
      const life = living().find(
        (each) => !blipped.has(each) && each.stages.every(({ stage }) => stage !== "available"),
      );
      if (life) blipped.add(life);
      blipping = life?.fqdn;
      return !!life;
    },
    blip(url: URL): Response | undefined {
      if (!url.pathname.endsWith(`/domain/${blipping}`)) return undefined;
      blipping = undefined;
      return new Response(null, { status: 404 });
    },
    calm(): void {
      blipping = undefined;
    },
  };
}
