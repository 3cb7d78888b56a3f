import type { ComponentChildren, VNode } from "preact";
import { path, withQuery } from "../../api/client.ts";
import type { Inspection, Lookup } from "../../api/types.ts";
import { Card, Facts, Records } from "../../components/layout.tsx";
import { Name } from "../../components/name.tsx";
import { Loaded } from "../../components/states.tsx";
import { LookupStatus } from "../../components/status.tsx";
import { useLoad } from "../../state/load.ts";
import { CertificateFacts, DnsRecords, HostingFacts, MailFacts } from "./health.tsx";
import { Forecast, RegistrationFacts } from "./registration.tsx";
import { FindingItem, TroubleLine } from "./troubles.tsx";

export function LookupFacts({ of }: { of: Lookup }): VNode {
  return (
    <div class="stack tight">
      <div class="row spread">
        <Name of={of} />
        <LookupStatus of={of} />
      </div>
      {of.message && <p class="muted">{of.message}</p>}
      {of.forecast && <Forecast of={of.forecast} />}
      <RegistrationFacts of={of} />
    </div>
  );
}

interface InspectProps {
  name: string;
  subdomains?: boolean;
  /** What can be done with the name, shown on the first card. */
  actions?(found: Inspection): ComponentChildren;
}

/** Everything that can be learned of a name just now, watched or not. */
export function Inspect({ name, subdomains = false, actions }: InspectProps): VNode {
  const load = useLoad<Inspection>(withQuery(path`/inspect/${name}`, { subdomains }));
  return (
    <Loaded from={load}>
      {(found) => (
        <div class="columns">
          <div class="stack">
            <Part
              title="Registration"
              of={found.registration}
              actions={actions?.(found)}
              show={(lookup) => <LookupFacts of={lookup} />}
            />
            <Part title="DNS" of={found.dns} flush show={(dns) => <DnsRecords of={dns} />} />
          </div>
          <div class="stack">
            <LiveParts of={found} />
          </div>
        </div>
      )}
    </Loaded>
  );
}

export function LiveParts({ of }: { of: Inspection }): VNode {
  return (
    <>
      {of.findings.length > 0 && (
        <Card title="Findings" flush>
          <ul class="list">
            {of.findings.map((finding) => (
              <FindingItem key={finding.code} of={finding} />
            ))}
          </ul>
        </Card>
      )}
      <Part
        title="Site"
        of={of.site}
        show={({ serving, reason, httpsStatus, httpsMs }) => (
          <Facts
            of={{
              Serving: serving ? "Yes" : `No. ${reason ?? ""}`,
              "HTTPS status": httpsStatus,
              "Answered in": httpsMs !== null && `${httpsMs} ms`,
            }}
          />
        )}
      />
      <Part title="Mail" of={of.mail} show={(mail) => <MailFacts of={mail} />} />
      <Part title="Certificate" of={of.certificate} show={(certificate) => <CertificateFacts of={certificate} />} />
      <Part title="Hosting" of={of.hosting} show={(hosting) => <HostingFacts of={hosting} />} />
      {of.subdomains && (
        <Part
          title="Subdomains in certificate logs"
          of={of.subdomains}
          show={({ names, complete }) => (
            <>
              <Records of={names} />
              {!complete && <small>The log has more.</small>}
            </>
          )}
        />
      )}
    </>
  );
}

interface PartProps<Data> {
  title: string;
  of: { data: Data | null; error: string | null };
  flush?: boolean;
  actions?: ComponentChildren;
  show(data: Data): VNode;
}

export function Part<Data>({ title, of: { data, error }, flush, actions, show }: PartProps<Data>): VNode {
  return (
    <Card title={title} actions={actions} flush={flush && !!data}>
      {data && show(data)}
      {error ? <TroubleLine of={{ tone: "warn", text: error }} /> : !data && <p class="muted">None was found.</p>}
    </Card>
  );
}
