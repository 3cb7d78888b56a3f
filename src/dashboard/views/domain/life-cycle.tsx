import type { VNode } from "preact";
import type { Domain } from "../../api/types.ts";
import { Card } from "../../components/layout.tsx";
import { Time } from "../../components/time.tsx";
import { clock } from "../../state/clock.ts";
import { percent } from "../../text/numbers.ts";
import type { Tone } from "../../text/words.ts";
import { Forecast } from "../facts/registration.tsx";

interface Stage {
  name: string;
  look: Tone | "window";
  isReached: boolean;
  from?: string | null;
  to?: string | null;
}

/** The dates are those that are known: a stage that began unseen has none. */
function stagesOf({ status, statusSince, createdAt, expiresAt, forecast }: Domain, now: number): Stage[] {
  const hasCome = (time?: string | null) => !!time && Date.parse(time) <= now;
  const entered = (stage: Domain["status"]) => ({
    isReached: status === stage,
    from: status === stage ? statusSince : null,
  });
  const { earliest, latest } = forecast ?? {};
  return [
    { name: "Registered", look: "info", isReached: status === "registered", from: createdAt, to: expiresAt },
    {
      name: "Expiry",
      look: "neutral",
      isReached: status === "registered" && hasCome(expiresAt),
      from: expiresAt,
      to: earliest,
    },
    { name: "Redemption", look: "warn", ...entered("redemptionPeriod"), to: earliest },
    { name: "Pending delete", look: "bad", ...entered("pendingDelete"), to: earliest },
    {
      name: "Drop window",
      look: "window",
      isReached: status === "pendingDelete" && hasCome(earliest),
      from: earliest,
      to: latest,
    },
    { name: "Available", look: "good", ...entered("available") },
  ];
}

/** How far into a stage today is: halfway when an end is unknown, and never on its very edge. */
function progressIn({ from, to }: Stage, now: number): number {
  const share = from && to ? (now - Date.parse(from)) / (Date.parse(to) - Date.parse(from)) : Number.NaN;
  return Number.isNaN(share) ? 0.5 : Math.min(0.95, Math.max(0.05, share));
}

/** Stages last from hours to decades, so each gets the same width. */
export function LifeCycle({ of }: { of: Domain }): VNode | null {
  const now = clock.use();
  const stages = stagesOf(of, now);
  const current = stages.findLast(({ isReached }) => isReached);
  if (!current) return null;
  const classOf = (stage: Stage) =>
    `${stage.look} ${stage === current || (stage.look === "window" && of.forecast) ? "lit" : ""}`;
  return (
    <Card title="Life cycle">
      <div class="life">
        <div class="life-bar" aria-hidden="true">
          {stages.map((stage) => (
            <i key={stage.name} class={classOf(stage)}>
              {stage === current && <b style={{ left: percent(progressIn(stage, now)) }}>Today</b>}
            </i>
          ))}
        </div>
        <ol>
          {stages.map((stage) => (
            <li key={stage.name} class={classOf(stage)} aria-current={stage === current ? "step" : undefined}>
              {stage.name}
              <small>{stage.from && <Time at={stage.from} as="date" />}</small>
            </li>
          ))}
        </ol>
        {of.forecast && <Forecast of={of.forecast} />}
        {of.status === "available" && (
          <p class="muted">The registry has no record of it. It may still be a premium name, or blocked.</p>
        )}
      </div>
    </Card>
  );
}
