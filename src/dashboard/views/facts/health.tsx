import type { VNode } from "preact";
import type { Certificate, Dns, Health, Inspection } from "../../api/types.ts";
import { Facts, Records } from "../../components/layout.tsx";
import { Notice } from "../../components/states.tsx";
import { Table } from "../../components/table.tsx";
import { DateAndDistance, Time } from "../../components/time.tsx";
import { count } from "../../text/numbers.ts";

export function MailFacts({ of: { servers, providers, nullMx, spf, dmarc } }: { of: Health["mail"] }): VNode {
  return (
    <Facts
      of={{
        Provider: providers.length > 0 && providers.join(", "),
        Servers: nullMx ? "It declares that it takes no mail." : <Records of={servers} />,
        SPF: spf && (
          <>
            <Records of={spf.records} />
            {!!spf.lookups && <small>{count(spf.lookups, "DNS look-up")}, of 10 allowed</small>}
          </>
        ),
        "Broken includes": !!spf?.brokenIncludes.length && <Records of={spf.brokenIncludes} />,
        DMARC: dmarc && (
          <>
            <Records of={dmarc.records} />
            {dmarc.inherited && <small>Inherited from the registrable domain</small>}
          </>
        ),
      }}
    />
  );
}

export function CertificateFacts({ of }: { of: Certificate }): VNode {
  return (
    <Facts
      of={{
        Issuer: of.selfSigned ? "Self-signed" : of.issuer,
        "Valid from": <Time at={of.validFrom} as="date" />,
        Expires: <DateAndDistance at={of.expiresAt} />,
        Names: <Records of={of.names} />,
        Key: of.key && `${of.key.type.toUpperCase()}${of.key.bits ? `, ${of.key.bits} bits` : ""}`,
        "SHA-256": of.fingerprint && <code>{of.fingerprint}</code>,
        Source: of.source === "served" ? "Served by the site" : "A certificate log. The site may serve another.",
      }}
    />
  );
}

export function HostingFacts({ of }: { of: NonNullable<Inspection["hosting"]["data"]> }): VNode {
  if (of.length === 0) return <p class="muted">It has no address.</p>;
  const networks = of.map(({ address, network, asn, prefix, country }) => [
    address,
    [network, asn && `AS${asn}`, prefix, country].filter(Boolean).join(" · ") || "Network not known",
  ]);
  return <Facts of={Object.fromEntries(networks)} />;
}

export function DnsRecords({ of: { records, errors, exists } }: { of: Dns }): VNode {
  return (
    <>
      {records.length > 0 ? (
        <Table
          label="DNS records"
          slim
          rows={records}
          keyOf={({ type, name, value }) => `${type} ${name} ${value}`}
          columns={[
            { title: "Type", cell: ({ type }) => <strong>{type}</strong> },
            { title: "TTL", cell: ({ ttl }) => ttl },
            { title: "Value", kind: "wide", cell: ({ value }) => <code>{value}</code> },
          ]}
        />
      ) : (
        exists !== null && (
          <p class="muted card-body">{exists ? "It has no such records." : "The name is not in DNS."}</p>
        )
      )}
      {[...Map.groupBy(errors, ({ message }) => message)].map(([message, failed]) => (
        <Notice key={message} tone="warn">
          {failed.map(({ type }) => type).join(", ")}: {message}
        </Notice>
      ))}
    </>
  );
}
