export const EXIT = {
  done: 0,
  failed: 1,
  usage: 2,
  partial: 3,
  unreachable: 4,
  denied: 5,
  /** What a shell shows for any command that a closed pipe has ended. */
  closedPipe: 141,
} as const;

export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

/** Ends the command with a message that says what happened and what to do. */
export class Failure extends Error {
  readonly exitCode: ExitCode;

  constructor(kind: keyof typeof EXIT, message: string) {
    super(message);
    this.exitCode = EXIT[kind];
  }
}

/** For work on many names, of which `missed` were refused, not found or not answered. */
export function exitFor(missed: number): ExitCode {
  return missed > 0 ? EXIT.partial : EXIT.done;
}
