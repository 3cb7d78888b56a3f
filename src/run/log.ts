/** For a fault that is contained, so that one domain, channel or shard cannot stop the run for all the others. */
export function logContained(subject: string, error: unknown): void {
  const { message, stack } = error instanceof Error ? error : new Error(String(error));
  console.error(JSON.stringify({ log: "error", subject, message, stack }));
}
