import { valuesOf } from "../dns/records.ts";
import type { Resolver } from "../dns/resolver.ts";
import { readSpf, SPF_LOOKUP_LIMIT, spfRecordsOf } from "./spf.ts";

/** A walk through an SPF record's includes. It can cost more than a check may spend, so it is stored and resumed. */
export interface SpfWalk {
  record: string;
  /** Counting stops once this passes the limit, which also ends a loop of includes. */
  lookups: number;
  /** Included names that do not have exactly one SPF record. */
  broken: string[];
  waiting: string[];
}

export function startWalk(record: string): SpfWalk {
  const { lookups, targets } = readSpf(record);
  return { record, lookups, broken: [], waiting: lookups > SPF_LOOKUP_LIMIT ? [] : targets };
}

export function isFinished(walk: SpfWalk): boolean {
  return walk.waiting.length === 0;
}

/** Walks on until the end, or until a query fails. */
export async function continueWalk(walk: SpfWalk, resolver: Resolver): Promise<SpfWalk> {
  const [target, ...rest] = walk.waiting;
  if (target === undefined) return walk;
  const answer = await resolver.query(target, "TXT");
  if (!answer.ok) return walk;
  const [record, another] = spfRecordsOf(valuesOf(answer.records));
  if (record === undefined || another !== undefined) {
    return continueWalk({ ...walk, broken: [...walk.broken, target], waiting: rest }, resolver);
  }
  const included = readSpf(record);
  const lookups = walk.lookups + included.lookups;
  const waiting = lookups > SPF_LOOKUP_LIMIT ? [] : [...included.targets, ...rest];
  return continueWalk({ ...walk, lookups, waiting }, resolver);
}
