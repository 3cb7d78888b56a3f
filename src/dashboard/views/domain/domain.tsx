import type { VNode } from "preact";
import { path, withQuery } from "../../api/client.ts";
import type { Channel, Domain, Event, Lookup, Page } from "../../api/types.ts";
import { Tags } from "../../components/badge.tsx";
import { Button, LinkButton } from "../../components/button.tsx";
import { Card, View } from "../../components/layout.tsx";
import { Name } from "../../components/name.tsx";
import { CopyButton } from "../../components/secret.tsx";
import { Empty, Loaded, Notice } from "../../components/states.tsx";
import { DomainStatus } from "../../components/status.tsx";
import { Tabs } from "../../components/tabs.tsx";
import { Time } from "../../components/time.tsx";
import { clock } from "../../state/clock.ts";
import { useLoad, usePages } from "../../state/load.ts";
import { useRefresh } from "../../state/refresh.ts";
import { linkTo, linkToDomain } from "../../state/route.ts";
import { useIsAdmin } from "../../state/session.ts";
import { PURPOSE_NAMES, STATUS_NAMES } from "../../text/words.ts";
import { EventList } from "../events/list.tsx";
import { endingCertificateOf } from "../facts/troubles.tsx";
import { changeDomain, checkNow } from "./actions.ts";
import { DomainSettings } from "./settings.tsx";
import { Summary } from "./summary.tsx";

export function DomainView({ fqdn }: { fqdn: string }): VNode {
  const load = useLoad<Domain>(path`/domains/${fqdn}`);
  const channels = useLoad<Page<Channel>>("/channels");
  const isAdmin = useIsAdmin();
  useRefresh(load.reload);

  const domain = load.data;
  if (load.error?.status === 404) return <NotWatched fqdn={fqdn} />;
  const changed = (fresh: Domain) => load.update(() => fresh);

  const lead = domain && (
    <div class="row">
      <DomainStatus of={domain} />
      <span>{[PURPOSE_NAMES[domain.purpose], domain.label].filter(Boolean).join(" · ")}</span>
      <Tags tags={domain.tags} />
    </div>
  );
  const actions = domain && isAdmin && (
    <>
      <Button
        icon={domain.paused ? "play" : "pause"}
        onClick={async () => changed(await changeDomain(fqdn, { paused: !domain.paused }))}
      >
        {domain.paused ? "Resume" : "Pause"}
      </Button>
      <Button kind="primary" icon="refresh" onClick={async () => changed(await checkNow(fqdn))}>
        Check now
      </Button>
    </>
  );
  return (
    <View title={fqdn} heading={<Name of={domain ?? { fqdn }} />} lead={lead} actions={actions}>
      <Loaded from={load}>
        {(domain) => (
          <div class="stack">
            <Caveats of={domain} />
            <Tabs
              base={linkToDomain(fqdn)}
              tabs={[
                {
                  key: "",
                  name: "Summary",
                  show: () => <Summary domain={domain} channels={channels.data?.items ?? []} changed={changed} />,
                },
                { key: "history", name: "History", show: () => <History fqdn={domain.fqdn} /> },
                { key: "reply", name: "Registry reply", show: () => <RawReply fqdn={domain.fqdn} /> },
                isAdmin && {
                  key: "settings",
                  name: "Settings",
                  show: () => (
                    <Loaded from={channels}>
                      {({ items }) => <DomainSettings domain={domain} channels={items} changed={changed} />}
                    </Loaded>
                  ),
                },
              ]}
            />
          </div>
        )}
      </Loaded>
    </View>
  );
}

function NotWatched({ fqdn }: { fqdn: string }) {
  const actions = (
    <div class="row">
      <LinkButton href={linkTo("/discover/inspect", { name: fqdn })}>Look it up</LinkButton>
      <LinkButton href={linkTo("/events", { fqdn })}>See its events</LinkButton>
    </div>
  );
  return (
    <View title={fqdn}>
      <Card>
        <Empty icon="globe" title="This name is not on the watchlist" action={actions} />
      </Card>
    </View>
  );
}

function Caveats({ of }: { of: Domain }) {
  const { problems, unconfirmed, lastError, note, renewalUnconfirmed, maintenance } = of;
  const [now, certificate] = [clock.use(), endingCertificateOf(of)];
  return (
    <div class="stack tight">
      {problems.includes("noChannel") && (
        <Notice tone="bad">This name has no enabled channel, so nobody would be told.</Notice>
      )}
      {unconfirmed && (
        <Notice tone="info">
          One check saw this name as “{STATUS_NAMES[unconfirmed]}”. It counts only once a second run has seen the same.
        </Notice>
      )}
      {lastError && <Notice tone="warn">The last check got no answer. {lastError}</Notice>}
      {!of.lastCheckedAt && of.nextCheckAt && (
        <Notice tone="info">
          This name has not been checked yet. Its first check is due <Time at={of.nextCheckAt} />.
        </Notice>
      )}
      {renewalUnconfirmed && (
        <Notice tone="warn">The registry added a year by itself, and nobody may have paid. Ask the registrar.</Notice>
      )}
      {certificate && (
        <Notice tone="warn">
          Its certificate expires <Time at={certificate.expiresAt} />.
        </Notice>
      )}
      {note && <Notice tone="info">{note}</Notice>}
      {maintenance && Date.parse(maintenance.until) > now && (
        <Notice tone="info">
          Maintenance from <Time at={maintenance.from} as="moment" /> until <Time at={maintenance.until} as="moment" />.
        </Notice>
      )}
    </div>
  );
}

function History({ fqdn }: { fqdn: string }) {
  const events = usePages<Event>(withQuery("/events", { fqdn }));
  useRefresh(events.refresh);
  return <EventList events={events} empty={<Empty icon="pulse" title="Nothing has happened to this name yet" />} />;
}

function indented(raw: string): string {
  try {
    return JSON.stringify(JSON.parse(raw), null, 2);
  } catch {
    return raw;
  }
}

function RawReply({ fqdn }: { fqdn: string }) {
  const load = useLoad<Lookup>(path`/lookup/${fqdn}?raw=true`);
  return (
    <Loaded from={load}>
      {({ server, source, checkedAt, raw, message }) => (
        <Card
          title={server}
          lead={
            <>
              Asked over {source.toUpperCase()} <Time at={checkedAt} />.
            </>
          }
          actions={raw && <CopyButton text={raw} />}
        >
          {raw ? (
            <pre>{indented(raw)}</pre>
          ) : (
            <Empty icon="code" title="The reply had no text">
              {message}
            </Empty>
          )}
        </Card>
      )}
    </Loaded>
  );
}
