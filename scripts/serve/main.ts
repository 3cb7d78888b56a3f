import { readFlags, readPort } from "../command.ts";
import { startDeployment } from "../local/deployment.ts";
import { minutes, stopSignal } from "../local/lifetime.ts";
import { describeMail } from "../local/terminal.ts";
import { openData } from "./data.ts";
import { createLogReader } from "./log.ts";

const USAGE = `Usage: dropwatch serve [--port <number>] [--data <folder>] [--verbose]

Runs Dropwatch on this machine, against the real registries.

  --port     Where to listen, on loopback only. Default: 8787. 0 takes any free port.
  --data     Where the database and secrets are kept. Default: .dropwatch in a checkout, else ~/.dropwatch.
  --verbose  Also print each run's log line.`;

const FLAGS = {
  port: { type: "string", default: "8787" },
  data: { type: "string" },
  verbose: { type: "boolean" },
} as const;

export async function main(argv: string[]): Promise<number> {
  const flags = readFlags(argv, FLAGS, USAGE);
  if (!flags) return 0;
  const port = readPort(flags.port);
  const { directory, stateDirectory, vars } = openData(flags.data);
  const deployment = await startDeployment({
    port,
    stateDirectory,
    // With a sender, sign-in by email works at once.
    vars: { ALERT_FROM_ADDRESS: "dropwatch@example.org", ...vars },
    onLog: createLogReader(console.log, flags),
    onMail: (mail) => console.log(describeMail(mail)),
  });
  const stop = stopSignal();

  console.log(`
Dropwatch is running.

  Dashboard    ${deployment.url}
  Admin token  ${vars.ADMIN_TOKEN}
  Data         ${directory}

Names are checked while this runs. Mail, sign-in codes included, is printed here. Ctrl-C stops it.
`);

  for await (const minute of minutes(stop)) {
    await deployment.fireCron(minute).catch((error: Error) => stop.aborted || console.error(error.message));
  }
  await deployment.close();
  console.log("Stopped.");
  return 0;
}
