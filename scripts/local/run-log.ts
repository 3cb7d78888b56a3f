/** The part of a run's log line that the local commands read. */
export interface RunLog {
  lookups: number;
  unreachable: number;
}

/** Gives `null` for any other line of the Worker's log. */
export function readRunLog(line: string): RunLog | null {
  try {
    const entry = JSON.parse(line);
    return entry.log === "run" ? entry : null;
  } catch {
    return null;
  }
}
