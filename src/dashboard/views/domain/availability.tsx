import type { VNode } from "preact";
import type { Health } from "../../api/types.ts";
import { Badge } from "../../components/badge.tsx";
import { More } from "../../components/fields.tsx";
import { Card } from "../../components/layout.tsx";
import { Notice } from "../../components/states.tsx";
import { Time } from "../../components/time.tsx";
import { zone } from "../../state/preferences.ts";
import { count, number, percent } from "../../text/numbers.ts";
import { formatTime, roughly } from "../../text/time.ts";

export function Availability({ of }: { of: Health }): VNode {
  const { up, downSince, downReason, uptimePercent, latencyMs, httpsStatus, servesSite, history, outages } = of;
  const figures = {
    "Uptime, 30 days": uptimePercent !== null && `${number(uptimePercent)}%`,
    [servesSite ? "Site latency" : "DNS latency"]: latencyMs !== null && `${number(latencyMs)} ms`,
    "HTTPS status": httpsStatus,
  };
  const state = (
    <Badge tone={up ? "good" : "bad"} icon={up ? "good" : "bad"}>
      {up ? "Up" : "Down"}
    </Badge>
  );
  return (
    <Card title="Uptime and latency" actions={state}>
      <div class="stack">
        {!up && (
          <Notice tone="bad">
            Down since <Time at={downSince} as="moment" />. {downReason}
          </Notice>
        )}
        <div class="figures">
          {Object.entries(figures).map(
            ([name, value]) =>
              value && (
                <p key={name}>
                  <small>{name}</small>
                  <strong>{value}</strong>
                </p>
              ),
          )}
        </div>
        {history.length > 0 && <Chart checks={history} />}
        {outages.length > 0 && (
          <More label={count(outages.length, "past outage")}>
            <div>
              {outages.toReversed().map(({ from, to }) => (
                <p key={from}>
                  <Time at={from} as="moment" />, for {roughly(Date.parse(to) - Date.parse(from))}
                </p>
              ))}
            </div>
          </More>
        )}
      </div>
    </Card>
  );
}

/** So that a few milliseconds of jitter do not look like mountains. */
const LEAST_SCALE_MS = 100;

/** A bar for each check. One that failed is hatched and of full height. */
function Chart({ checks }: { checks: Health["history"] }) {
  const chosen = zone.use();
  const slowest = Math.max(...checks.map(({ latencyMs }) => latencyMs ?? 0));
  const scale = Math.max(LEAST_SCALE_MS, slowest);
  const failed = checks.filter(({ up }) => !up).length;
  const summary = `Last ${count(checks.length, "check")}: ${failed} failed, slowest ${number(slowest)} ms`;
  return (
    <div class="chart">
      <div class="bars" role="img" aria-label={summary} data-scale={`${number(scale)} ms`}>
        {checks.map(({ at, up, latencyMs }) => (
          <i
            key={at}
            class={up ? "good" : "bad"}
            style={{ height: percent((latencyMs ?? scale) / scale) }}
            title={`${formatTime(at, "moment", chosen)}: ${up ? `${latencyMs} ms` : "failed"}`}
          />
        ))}
      </div>
      <small class="row spread">
        <span>{summary}</span>
        <Time at={checks.at(-1)?.at ?? null} />
      </small>
    </div>
  );
}
