import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { withQuery } from "../../api/client.ts";
import type { Domain, DomainPage, Overview } from "../../api/types.ts";
import { Badge, Tags } from "../../components/badge.tsx";
import { Card } from "../../components/layout.tsx";
import { Name } from "../../components/name.tsx";
import { Empty } from "../../components/states.tsx";
import { DomainStatus } from "../../components/status.tsx";
import { Time } from "../../components/time.tsx";
import { clock } from "../../state/clock.ts";
import { useLoad } from "../../state/load.ts";
import { useRefresh } from "../../state/refresh.ts";
import { DAY, MINUTE } from "../../text/time.ts";
import { type Trouble, TroubleLine, troublesOf } from "../facts/troubles.tsx";

/** Shown with their status as it is now: a name that dropped on Monday may have been taken on Tuesday. */
export function Freed({ of: { freed: events, counts } }: { of: Overview }): VNode | null {
  const newest = events.filter((event, index) => events.findIndex(({ fqdn }) => fqdn === event.fqdn) === index);
  const names = newest.map(({ fqdn }) => fqdn).join();
  const now = useLoad<DomainPage>(names ? withQuery("/domains", { names }) : null);
  // The count tells of nearly every change for free. The timer is for two changes that cancel out.
  const { available } = counts.byStatus;
  const counted = useRef(available);
  useEffect(() => {
    if (counted.current !== available) void now.reload();
    counted.current = available;
  }, [available]);
  useRefresh(now.reload, 5 * MINUTE);
  if (!names) return null;
  return (
    <Card title="Just freed" actions={<span class="muted">In the last week</span>} flush>
      <ul class="list wrapping">
        {newest.map(({ id, fqdn, event, label, tags, detectedAt }) => {
          const domain = now.data?.items.find((each) => each.fqdn === fqdn);
          return (
            <li key={id}>
              <div class="grow">
                <Name of={domain ?? { fqdn: fqdn ?? "" }} linked />
                <small class="row">
                  {label} <Tags tags={tags} />
                </small>
              </div>
              <span class="muted">
                {event === "available" ? "Dropped" : "Changed hands"} <Time at={detectedAt} />
              </span>
              {domain && !now.error && <DomainStatus of={domain} />}
            </li>
          );
        })}
      </ul>
    </Card>
  );
}

export function Expiries({ domains }: { domains: Domain[] }): VNode {
  const now = clock.use();
  return (
    <Card
      title="Coming expiries"
      actions={domains.length > 0 && <a href="#/domains?purpose=own&sort=expires">See all</a>}
      flush
    >
      {domains.length === 0 && <Empty icon="good" title="Nothing to renew in the next 60 days" />}
      <ul class="list">
        {domains.map((domain) => {
          const left = Date.parse(domain.expiresAt ?? "") - now;
          const tone = domain.renewalUnconfirmed || left < 7 * DAY ? "bad" : left < 30 * DAY ? "warn" : "neutral";
          return (
            <li key={domain.fqdn}>
              <div class="grow">
                <Name of={domain} linked />
                <small>
                  <Time at={domain.expiresAt} as="date" otherwise="No date" />
                  {domain.registrar && ` · ${domain.registrar}`}
                </small>
              </div>
              <Badge tone={tone} icon="clock">
                {left < 0 && "expired "}
                {domain.renewalUnconfirmed ? "Renewal unconfirmed" : <Time at={domain.expiresAt} />}
              </Badge>
            </li>
          );
        })}
      </ul>
    </Card>
  );
}

const TROUBLES_SHOWN = 3;

export function Troubled({ domains }: { domains: Domain[] }): VNode {
  const urgency = ([worst]: Trouble[]) => (worst?.tone === "bad" ? 0 : worst?.tone === "warn" ? 1 : 2);
  const sorted = domains
    .map((domain) => ({ domain, troubles: troublesOf(domain) }))
    .sort((a, b) => urgency(a.troubles) - urgency(b.troubles));
  return (
    <Card title="Open findings" actions={domains.length > 0 && <a href="#/domains?problem=any">See all</a>} flush>
      {domains.length === 0 && <Empty icon="good" title="No open findings" />}
      <ul class="list">
        {sorted.map(({ domain, troubles }) => (
          <li key={domain.fqdn}>
            <div class="grow">
              <Name of={domain} linked />
              {troubles.slice(0, TROUBLES_SHOWN).map((trouble) => (
                <TroubleLine key={trouble.text} of={trouble} />
              ))}
              {troubles.length > TROUBLES_SHOWN && <small>and {troubles.length - TROUBLES_SHOWN} more</small>}
            </div>
          </li>
        ))}
      </ul>
    </Card>
  );
}
