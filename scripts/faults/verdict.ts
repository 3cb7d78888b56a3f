import type { Event } from "../../src/lifecycle/events.ts";
import { STATUSES } from "../../src/lifecycle/status.ts";
import type { Simulated } from "../local/simulated.ts";
import type { Stage } from "../simulator/registries.ts";

/** What really happened to a name. */
export interface Life {
  fqdn: string;
  stages: { stage: Stage; at: number }[];
  /** A request to remove it was made, though it may have met a failing D1. */
  removed: boolean;
}

/** Each list holds what went wrong, and should be empty. */
export interface Verdict {
  events: number;
  falseAvailable: string[];
  undelivered: string[];
  repeated: string[];
  /** Names whose stored status is not the true one after the faults have ended. */
  missed: string[];
  miscounted: string[];
}

export const HOOK = "https://hooks.example.org/alerts";

const stageAt = (life: Life | undefined, time: number) => life?.stages.findLast(({ at }) => at <= time)?.stage;
const isTurn = ({ event }: Event) => event === "reregistered" || STATUSES.some((status) => status === event);

export async function judge({ db, internet }: Simulated, lives: Life[]): Promise<Verdict> {
  const rowsOf = async <Row>(query: string) => (await db.prepare(query).all<Row>()).results;
  const events = (await rowsOf<{ body: string }>("SELECT body FROM events ORDER BY id")).map(
    ({ body }): Event => JSON.parse(body),
  );
  const turns = events.filter(isTurn);
  const byName = new Map(lives.map((life) => [life.fqdn, life]));
  const received = new Set(
    internet.receivers.received.filter(({ url }) => url === HOOK).map(({ body }) => JSON.parse(body).id),
  );
  const stored = await rowsOf<{ fqdn: string; status: string }>("SELECT fqdn, status FROM domains");
  const owed = await rowsOf<{ id: string }>("SELECT id FROM deliveries WHERE state <> 'sent'");
  const census = await rowsOf<{ key: string; names: number }>(
    "SELECT key, names FROM census WHERE dimension = 'status'",
  );
  const describe = ({ fqdn, event, detectedAt }: Event) => `${fqdn} ${event} at ${detectedAt}`;

  return {
    events: events.length,
    falseAvailable: turns
      .filter(
        ({ event, fqdn, detectedAt }) =>
          event === "available" && stageAt(byName.get(fqdn ?? ""), Date.parse(detectedAt)) !== "available",
      )
      .map(describe),
    undelivered: [
      ...turns.filter(({ id }) => !received.has(id)).map(describe),
      ...owed.map(({ id }) => `delivery ${id}`),
    ],
    repeated: [...Map.groupBy(turns, ({ fqdn }) => fqdn ?? "")].flatMap(([fqdn, own]) =>
      repeatsIn(own, byName.get(fqdn)).map(describe),
    ),
    missed: stored
      .filter(({ fqdn, status }) => stageAt(byName.get(fqdn), internet.now) !== status)
      .map(({ fqdn }) => fqdn),
    miscounted: census
      .filter(({ key, names }) => stored.filter(({ status }) => status === key).length !== names)
      .map(({ key }) => key),
  };
}

/** Every event must follow on from the one before it, and be about a later stage of the name's real life. */
function repeatsIn(turns: Event[], life: Life | undefined): Event[] {
  const stageIndexOf = ({ detectedAt }: Event) => life?.stages.findLastIndex(({ at }) => at <= Date.parse(detectedAt));
  return turns.filter((turn, index) => {
    const previous = turns[index - 1];
    return previous && (turn.oldStatus !== previous.newStatus || stageIndexOf(turn) === stageIndexOf(previous));
  });
}
