import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, path } from "../../api/client.ts";
import type { Channel, Domain, Health, Inspection, Settable } from "../../api/types.ts";
import { Button } from "../../components/button.tsx";
import { Card, Facts, Records } from "../../components/layout.tsx";
import { Time } from "../../components/time.tsx";
import { linkTo } from "../../state/route.ts";
import { useIsAdmin } from "../../state/session.ts";
import { every } from "../../text/time.ts";
import { inWords } from "../../text/words.ts";
import { ChannelBadges } from "../channels/badges.tsx";
import { CertificateFacts, HostingFacts, MailFacts } from "../facts/health.tsx";
import { Part } from "../facts/inspection.tsx";
import { RegistrationFacts } from "../facts/registration.tsx";
import { FindingItem, TroubleLine } from "../facts/troubles.tsx";
import { changeDomain } from "./actions.ts";
import { Availability } from "./availability.tsx";
import { LifeCycle } from "./life-cycle.tsx";

interface Props {
  domain: Domain;
  channels: Channel[];
  changed(domain: Domain): void;
}

export function Summary({ domain, channels, changed }: Props): VNode {
  const { health, fqdn } = domain;
  return (
    <>
      <Findings domain={domain} changed={changed} />
      {health?.up === false && <Availability of={health} />}
      <LifeCycle of={domain} />
      {health?.up && <Availability of={health} />}
      <div class="columns">
        <div class="stack">
          <Card title="Registration">
            <RegistrationFacts of={domain} />
          </Card>
          {health && <DnsCard fqdn={fqdn} of={health} />}
          {domain.status !== "available" && <Hosting fqdn={fqdn} />}
        </div>
        <div class="stack">
          <Watching of={domain} channels={channels} />
          {health && (
            <Card title="Mail" lead={<AsOf health={health} />}>
              <MailFacts of={health.mail} />
            </Card>
          )}
          {health && (health.certificate || domain.purpose === "own") && (
            <Part
              title="Certificate"
              of={{ data: health.certificate, error: health.certificateError }}
              show={(found) => <CertificateFacts of={found} />}
            />
          )}
        </div>
      </div>
    </>
  );
}

function Findings({ domain: { fqdn, health, mutedFindings }, changed }: Omit<Props, "channels">) {
  const isAdmin = useIsAdmin();
  if (!health?.findings.length) return null;
  async function setMuted(code: string, muted: boolean) {
    const codes = muted ? [...mutedFindings, code] : mutedFindings.filter((other) => other !== code);
    changed(await changeDomain(fqdn, { mutedFindings: codes as Settable["mutedFindings"] }));
  }
  return (
    <Card title="Findings" flush>
      <ul class="list">
        {health.findings.map((finding) => (
          <FindingItem key={finding.code} of={finding} muted={finding.muted}>
            {isAdmin && (
              <Button onClick={() => setMuted(finding.code, !finding.muted)}>
                {finding.muted ? "Unmute" : "Mute"}
              </Button>
            )}
          </FindingItem>
        ))}
      </ul>
    </Card>
  );
}

function Watching({ of, channels }: { of: Domain; channels: Channel[] }) {
  return (
    <Card title="Checks and alerts">
      <Facts
        of={{
          "Last check": <Time at={of.lastCheckedAt} otherwise="Not yet" />,
          "Next check": <Time at={of.nextCheckAt} otherwise="None planned" />,
          Cadence: of.checkEveryMinutes && `${every(of.checkEveryMinutes)}${of.cadenceMinutes ? "" : ", automatic"}`,
          "Health check": <Time at={of.health?.checkedAt ?? null} otherwise="Not yet" />,
          Channels: <ChannelBadges of={of} channels={channels} />,
          Added: <Time at={of.addedAt} as="date" />,
        }}
      />
    </Card>
  );
}

/** A watched name's health is checked seldom, and not at all once it has left DNS. */
function AsOf({ health }: { health: Health }) {
  return (
    <>
      As read <Time at={health.checkedAt} />
    </>
  );
}

function DnsCard({ fqdn, of }: { fqdn: string; of: Health }) {
  const { records, providers, dnssec, error } = of;
  const sets = (["A", "AAAA", "NS", "CAA", "DS"] as const).map((type) => [
    type,
    records[type] && <Records of={records[type]} />,
  ]);
  return (
    <Card
      title="DNS"
      lead={<AsOf health={of} />}
      actions={<a href={linkTo("/discover/dns", { name: fqdn })}>All records</a>}
    >
      {error && <TroubleLine of={{ tone: "warn", text: error }} />}
      <Facts
        of={{
          Provider: providers.dns.join(", ") || null,
          ...Object.fromEntries(sets),
          DNSSEC: dnssec && inWords(dnssec),
        }}
      />
    </Card>
  );
}

/** Hosting is not stored, and finding it calls on the site, so it waits to be asked for. */
function Hosting({ fqdn }: { fqdn: string }) {
  const [found, setFound] = useState<Inspection | null>(null);
  if (found) return <Part title="Hosting" of={found.hosting} show={(hosting) => <HostingFacts of={hosting} />} />;
  return (
    <Card title="Hosting">
      <div class="row spread">
        <span class="muted">Whose networks its addresses are in.</span>
        <Button onClick={async () => setFound(await api.get<Inspection>(path`/inspect/${fqdn}`))}>Find out</Button>
      </div>
    </Card>
  );
}
