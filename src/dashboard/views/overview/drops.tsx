import type { VNode } from "preact";
import type { Domain } from "../../api/types.ts";

import { Card } from "../../components/layout.tsx";
import { Name } from "../../components/name.tsx";
import { Empty } from "../../components/states.tsx";
import { DomainStatus } from "../../components/status.tsx";
import { Countdown, Time } from "../../components/time.tsx";
import { clock } from "../../state/clock.ts";
import { percent } from "../../text/numbers.ts";
import { DAY } from "../../text/time.ts";

const TICKS = Object.entries({ Now: 0, "1 day": 1, "1 week": 7, "1 month": 30, "2 months": 60 });
const HORIZON = 90 * DAY;

/** By the square root, so that the next days get room and a drop two months off still fits. */
const placeOf = (ahead: number) => Math.sqrt(Math.min(1, Math.max(0, ahead / HORIZON)));

export function Drops({ domains }: { domains: Domain[] }): VNode {
  if (domains.length === 0) {
    return (
      <Card title="Coming drops">
        <Empty icon="drop" title="No drop in sight">
          A name appears here once it is in redemption or pending delete.
        </Empty>
      </Card>
    );
  }
  return (
    <Card title="Coming drops" actions={<a href="#/domains?sort=drop">See all</a>} flush>
      <div class="timeline axis" aria-hidden="true">
        <div class="lane">
          {TICKS.map(([name, days]) => (
            <span key={name} style={{ left: percent(placeOf(days * DAY)) }}>
              {name}
            </span>
          ))}
        </div>
      </div>
      <ul class="list">
        {domains.map((domain) => (
          <Drop key={domain.fqdn} domain={domain} />
        ))}
      </ul>
    </Card>
  );
}

function Drop({ domain }: { domain: Domain }) {
  const [now, { forecast, status, label }] = [clock.use(), domain];
  if (!forecast) return null;
  const from = placeOf(Date.parse(forecast.earliest) - now);
  const to = placeOf(Date.parse(forecast.latest) - now);
  const tone = status === "pendingDelete" ? "bad" : "warn";
  return (
    <li class="timeline">
      <div>
        <Name of={domain} linked />
        {label && <small>{label}</small>}
      </div>
      <div>
        <DomainStatus of={domain} />
      </div>
      <div class={`lane ${tone}`} title={forecast.basis}>
        {TICKS.map(([name, days]) => (
          <span key={name} style={{ left: percent(placeOf(days * DAY)) }} />
        ))}
        <b style={{ width: percent(from) }} />
        <i style={{ left: percent(from), width: percent(to - from) }} />
      </div>
      <div class="end">
        <strong>
          <Countdown to={forecast} />
        </strong>
        <small>
          from <Time at={forecast.earliest} as={status === "pendingDelete" ? "moment" : "date"} />
        </small>
      </div>
    </li>
  );
}
