import type { Reason } from "../lifecycle/status.ts";
import { DAY, MINUTE, minuteOf } from "../lifecycle/time.ts";
import type { Pace, RegistryMemory } from "./memory.ts";
import type { Answer, Server } from "./server.ts";
import { whoisPace } from "./whois/servers.ts";

/** Who is asking. Users have a count of their own, so that a search never takes a look-up from the watchlist. */
export type Caller = "run" | "user" | "bulk";

const USER_LOOKUPS_A_MINUTE = 120;
const BULK_LOOKUPS_A_MINUTE = 45;
const RECOVERY_MINUTES = 60;
const FAILURES_BEFORE_PAUSE = 3;
const LONGEST_PAUSE = { failing: 5, throttled: 30 };

/** Failures that speak of the host. An unreadable reply may be about one name only. */
const HOST_FAILURES: Reason[] = ["timeout", "unreachable", "serverError", "refused"];

function paceOf({ paces }: RegistryMemory, host: string, now: number): Pace {
  const recent = { minute: minuteOf(now), byRuns: 0, byUsers: 0, answers: 0, failures: 0 };
  paces[host] ??= { pausedUntil: 0, pausedFor: null, strikes: 0, slowedTo: null, recent, results: {}, ms: 0 };
  const pace = paces[host];
  if (pace.recent.minute !== recent.minute) pace.recent = recent;
  return pace;
}

/** The look-ups a minute that a host gets while it recovers from pushing back; `null` when there is no limit. */
export function allowanceOf({ slowedTo, pausedUntil }: Pace, now: number): number | null {
  const minutes = Math.max(0, (now - pausedUntil) / MINUTE);
  if (slowedTo === null || minutes >= RECOVERY_MINUTES) return null;
  return Math.floor(slowedTo + minutes * Math.max(1, slowedTo / 20));
}

/** Why a host is being left alone just now, if it is. */
export function pauseOf({ paces }: RegistryMemory, host: string, now: number): Reason | null {
  const pace = paces[host];
  return pace && now < pace.pausedUntil ? pace.pausedFor : null;
}

/** How many more look-ups a server may be asked this minute. */
export function roomAt(memory: RegistryMemory, server: Server, caller: Caller, now: number): number {
  if (pauseOf(memory, server.host, now)) return 0;
  const pace = paceOf(memory, server.host, now);
  const allowance = allowanceOf(pace, now);
  const ceiling = Math.min(allowance ?? Infinity, server.protocol === "whois" ? whoisPace(server.host) : Infinity);
  if (caller === "run") return ceiling - pace.recent.byRuns;
  if (caller === "user") return Math.min(ceiling, USER_LOOKUPS_A_MINUTE) - pace.recent.byUsers;
  const isRecovering = allowance !== null && pace.recent.byRuns > 0;
  return isRecovering ? 0 : Math.min(Math.ceil(ceiling / 2), BULK_LOOKUPS_A_MINUTE) - pace.recent.byUsers;
}

/** The room at a registry. A server that is failing leaves it to its fallback; one that asked us to slow down does not. */
export function roomAtAny(memory: RegistryMemory, servers: Server[], caller: Caller, now: number): number {
  const server = servers.find(({ host }) => [null, "throttled"].includes(pauseOf(memory, host, now)));
  if (server) return Math.max(0, roomAt(memory, server, caller, now));
  return servers.length ? 0 : Infinity;
}

export function noteQuestion(memory: RegistryMemory, host: string, caller: Caller, now: number): void {
  paceOf(memory, host, now).recent[caller === "run" ? "byRuns" : "byUsers"]++;
}

export function noteAnswer(memory: RegistryMemory, host: string, answer: Answer, now: number): void {
  const pace = paceOf(memory, host, now);
  const { recent } = pace;
  const result = answer.status === "indeterminate" ? answer.reason : answer.status;
  pace.results[result] = (pace.results[result] ?? 0) + 1;
  pace.ms += answer.ms;

  if (answer.status !== "indeterminate") {
    recent.answers++;
    pace.strikes = 0;
    if (pace.pausedFor !== "throttled") pace.pausedUntil = Math.min(pace.pausedUntil, now);
  } else if (answer.reason === "throttled") {
    if (now >= pace.pausedUntil) pace.slowedTo = Math.max(1, Math.floor((recent.byRuns + recent.byUsers) / 2));
    pause(pace, "throttled", now, answer.retryAfter);
  } else if (HOST_FAILURES.includes(answer.reason)) {
    const isDown = ++recent.failures >= FAILURES_BEFORE_PAUSE && recent.answers === 0;
    if (isDown && now >= pace.pausedUntil) pause(pace, answer.reason, now, answer.retryAfter);
  }
}

function pause(pace: Pace, reason: Reason, now: number, retryAfter: number | undefined): void {
  // Replies that were already on their way belong to the same pause.
  if (now >= pace.pausedUntil) pace.strikes++;
  const minutes = Math.min(2 ** (pace.strikes - 1), LONGEST_PAUSE[reason === "throttled" ? reason : "failing"]);
  const until = retryAfter ? now + Math.min(retryAfter, DAY) : (minuteOf(now) + minutes) * MINUTE;
  pace.pausedUntil = Math.max(pace.pausedUntil, until);
  pace.pausedFor = reason;
}
