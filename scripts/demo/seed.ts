import { domainToASCII } from "node:url";
import { DAY, MINUTE } from "../../src/lifecycle/time.ts";
import type { Simulated } from "../local/simulated.ts";
import { SCENES, type Scene, setStage } from "./story.ts";
import { CLIENTS, type Entry, WANTED } from "./watchlist.ts";

/** How far `seedDemo` moves the clock. Start that long ago, and the story ends in the present. */
export const DEMO_SPAN: number = 36 * DAY;

/** Enough for every name's look-up and health check, and for the confirmations. */
const RUNS_A_SCENE = 10;

const REGISTRARS = ["Harbour Names Ltd", "Northgate Domains", "Pinewood Registrar GmbH"];

/**
 * Gives an empty deployment a watchlist and five weeks of history, through the API and real runs. `announce` is
 * awaited before each scene, and ends the story by giving `false`.
 */
export async function seedDemo(app: Simulated, announce?: (scene: Scene) => Promise<boolean>): Promise<void> {
  const present = app.internet.now + DEMO_SPAN;
  setStage(app.internet, present);
  const desk = await addChannel(app, {
    type: "email",
    target: "desk@example.org",
    label: "Service desk",
    default: true,
  });
  await addWatchlist(app, desk, present);
  await letRunsHappen(app);

  for (const scene of SCENES) {
    app.internet.now = present - scene.daysAgo * DAY - RUNS_A_SCENE * MINUTE;
    if (announce && !(await announce(scene))) return;
    scene.play(app.internet);
    await letRunsHappen(app);
  }

  // Dropwatch rightly takes the days that the story skips for outages of its cron. They are no part of the story.
  await app.db.prepare("DELETE FROM events WHERE event = 'blind' AND body ->> '$.details.subject' = 'cron'").run();
  await app.must("PATCH", `/channels/${desk}`, { systemAlerts: true });
}

async function addChannel(app: Simulated, channel: object): Promise<string> {
  return (await app.must<{ id: string }>("POST", "/channels", { ...channel, systemAlerts: false })).id;
}

/** Each client has a Slack channel. Only the wanted name alerts the desk too, whose mail the demo prints. */
async function addWatchlist(app: Simulated, desk: string, present: number): Promise<void> {
  const domains: object[] = [];
  for (const [index, { tag, names }] of CLIENTS.entries()) {
    const target = `https://hooks.slack.com/services/T0000DEMO/B000${index}DEMO/simulated`;
    const slack = await addChannel(app, { type: "slack", target, label: `#${tag}` });
    for (const [purpose, entries] of Object.entries(names)) {
      for (const entry of entries) {
        register(app, entry, domains.length, present);
        const { fqdn, label, stage } = entry;
        const channels = fqdn === WANTED ? [desk, slack] : [slack];
        const notifyOn = stage === "available" ? ["registered", "activated"] : null;
        domains.push({ fqdn, purpose, label, tags: [tag], channels, notifyOn });
      }
    }
  }
  const { rejected } = await app.must<{ rejected: unknown[] }>("POST", "/domains/bulk", { domains });
  if (rejected.length > 0) throw new Error(`The demo's names were refused: ${JSON.stringify(rejected)}`);
}

/** The name's place in the list spreads the dates and registrars. */
function register({ internet }: Simulated, entry: Entry, place: number, present: number): void {
  const { fqdn, stage = "registered", expiresIn = 70 + ((place * 53) % 250) } = entry;
  const expiresAt = present + expiresIn * DAY;
  const createdAt = expiresAt - (stage === "held" ? 1 : 2 + (place % 9)) * 365 * DAY;
  const registrar = REGISTRARS[place % REGISTRARS.length];
  internet.registries.set(domainToASCII(fqdn), { stage, expiresAt, createdAt, registrar });
}

async function letRunsHappen(app: Simulated): Promise<void> {
  for (let run = 0; run < RUNS_A_SCENE; run++) await app.tick();
}
