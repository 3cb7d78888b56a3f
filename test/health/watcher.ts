// Checks one name as a run would: within its reserved budget, with its state kept as JSON.

import { HealthSchema, presentHealth } from "../../src/api/schemas/health.ts";
import { createLogLimits, decideHealth, HEALTH_COST, observeHealth, openFindings } from "../../src/health/check.ts";
import { MINUTE, minuteOf } from "../../src/lifecycle/time.ts";
import { normaliseName } from "../../src/names/normalise.ts";
import { createOutbound } from "../../src/net/outbound.ts";
import { internet } from "../support/internet.ts";

export const NAME = "example.com";
export const RESOLVERS = ["cloudflare", "google"];

export function contextWith(budget, settings = {}, logs = createLogLimits()) {
  return {
    outbound: createOutbound(budget),
    settings: { resolvers: RESOLVERS, certSpotterApiKey: null, ...settings },
    logs,
  };
}

export function watcher({ fqdn = NAME, settings = {}, state = null, cadence = 60, ...given } = {}) {
  const usual = { purpose: "own", alertOnAddressChange: false, mutedFindings: [], inMaintenance: false };
  const logs = createLogLimits();
  const self = {
    subject: { ...normaliseName(fqdn), ...usual, ...given },
    state,
    confirmNext: false,
    checks: 0,
    spent: 0,

    async check(run = minuteOf(internet.now)) {
      const context = contextWith(HEALTH_COST[self.subject.purpose], settings, logs);
      const seen = await observeHealth(self.subject, self.state, context);
      const { state, changes, confirmNext } = decideHealth(self.subject, self.state, seen, run);
      Object.assign(self, { state: JSON.parse(JSON.stringify(state)), confirmNext, spent: context.outbound.spent() });
      self.checks++;
      return changes;
    },

    /** A check in the next run. */
    next() {
      internet.now += MINUTE;
      return self.check();
    },

    /** Checks at the cadence, and in the next run whenever that is asked for. Gives the events. */
    async runFor(ms) {
      const changes = [];
      for (const end = internet.now + ms; internet.now < end; ) {
        internet.now += (self.confirmNext ? 1 : cadence) * MINUTE;
        changes.push(...(await self.check()));
      }
      return changes;
    },

    health: () => HealthSchema.parse(presentHealth(self.state, self.subject.mutedFindings)),
    findings: () => openFindings(self.state, self.subject.mutedFindings).map(({ code }) => code),
  };
  return self;
}

/** A watcher that has had time to read every part. */
export async function settled(options = {}) {
  const self = watcher(options);
  await self.runFor(6 * (options.cadence ?? 60) * MINUTE);
  return self;
}

/** Events as short texts, such as "down" or "findingOpened spfMissing". */
export const named = (changes) => changes.map(({ event, details }) => [event, details.code].join(" ").trim());

export const unavailable = () => new Response(null, { status: 503 });
