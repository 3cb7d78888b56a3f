import { MINUTE } from "../../src/lifecycle/time.ts";
import { readFlags, readPort } from "../command.ts";
import { minutes, pause, stopSignal } from "../local/lifetime.ts";
import { readRunLog } from "../local/run-log.ts";
import { type Simulated, startSimulated } from "../local/simulated.ts";
import { describeMail, printable } from "../local/terminal.ts";
import { DEMO_SPAN, seedDemo } from "./seed.ts";

const USAGE = `Usage: dropwatch demo [--port <number>]

Runs Dropwatch against a simulated internet. It needs no account or network, and keeps nothing.

  --port  Where to listen, on loopback only. Default: 8788. 0 takes any free port.`;

const READING_TIME_MS = 1000;

export async function main(argv: string[]): Promise<number> {
  const flags = readFlags(argv, { port: { type: "string", default: "8788" } }, USAGE);
  if (!flags) return 0;
  const port = readPort(flags.port);
  console.log("\nDropwatch demo. SIMULATED: the Worker is real; the registries, names, clients and clock are not.\n");
  const app = await startSimulated({
    port,
    now: Date.now() - DEMO_SPAN - MINUTE,
    onLog: (line) => readRunLog(line) || console.log(printable(line)),
    onMail: (mail) => console.log(describeMail(mail)),
  });
  const stop = stopSignal();
  try {
    await tellStory(app, stop);
    if (!stop.aborted) await serveInRealTime(app, stop);
  } catch (error) {
    // Ctrl-C reaches workerd too, and breaks off whatever it was doing.
    if (!stop.aborted) throw error;
  } finally {
    await app.close();
  }
  return 0;
}

function tellStory(app: Simulated, stop: AbortSignal): Promise<void> {
  console.log("Five weeks of a service provider's watchlist, on a fast clock:\n");
  return seedDemo(app, async ({ caption }) => {
    await pause(READING_TIME_MS, stop);
    if (stop.aborted) return false;
    console.log(`[simulated ${new Date(app.internet.now).toISOString().slice(0, 10)}] ${caption}`);
    return true;
  });
}

/** The address is printed only now: on the fast clock, a sign-in would have expired within seconds. */
async function serveInRealTime(app: Simulated, stop: AbortSignal): Promise<void> {
  console.log(`The clock has reached the present, and now runs in real time. Everything is still simulated.

  Dashboard    ${app.url}
  Admin token  ${app.adminToken}

Ctrl-C stops the demo.`);
  const setClock = () => {
    app.internet.now = Date.now();
  };
  setInterval(setClock, 1000).unref();
  for await (const _ of minutes(stop)) {
    setClock();
    await app.fireCron();
  }
}
