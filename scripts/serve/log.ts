import { readRunLog } from "../local/run-log.ts";
import { printable } from "../local/terminal.ts";

const OFFLINE = `No registry could be reached. Is this machine offline, or behind a firewall? Dropwatch keeps trying.
To see it work without a network, run "npm run demo" or "dropwatch demo".`;

/** Passes on what the Worker logs, except each run's routine line, and says once that the network is out of reach. */
export function createLogReader(print: (text: string) => void, { verbose = false } = {}): (line: string) => void {
  let hasWarned = false;
  return (line) => {
    const run = readRunLog(line);
    if (!run || verbose) print(printable(line));
    if (run && run.lookups > 0 && run.unreachable === run.lookups && !hasWarned) {
      hasWarned = true;
      print(OFFLINE);
    }
  };
}
