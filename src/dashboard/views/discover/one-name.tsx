import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { path } from "../../api/client.ts";
import type { Dns, Inspection } from "../../api/types.ts";
import { LinkButton } from "../../components/button.tsx";
import { Check, Input } from "../../components/fields.tsx";
import { type Entries, Form } from "../../components/form.tsx";
import { Card } from "../../components/layout.tsx";
import { Empty, Loaded } from "../../components/states.tsx";
import { useLoad } from "../../state/load.ts";
import { linkTo, linkToDomain, route, setFilters } from "../../state/route.ts";
import { useIsAdmin } from "../../state/session.ts";
import { DnsRecords } from "../facts/health.tsx";
import { Inspect } from "../facts/inspection.tsx";

export function InspectName(): VNode {
  const { name, subdomains } = route.use().query;
  const [turn, setTurn] = useState(0);
  const isAdmin = useIsAdmin();
  function ask({ text }: Entries) {
    setFilters({ name: text("name"), subdomains: text("subdomains") });
    setTurn(turn + 1);
  }
  const actions = ({ fqdn, watched }: Inspection) =>
    watched ? (
      <a href={linkToDomain(fqdn)}>On the watchlist</a>
    ) : (
      isAdmin && (
        <LinkButton icon="plus" href={linkTo("/add", { name: fqdn })}>
          Watch it
        </LinkButton>
      )
    );
  return (
    <>
      <Card>
        <Form action="Inspect" submit={ask} inline>
          <Input
            label="Domain name"
            name="name"
            initial={name}
            placeholder="example.com"
            autocapitalize="none"
            required
          />
          <Check name="subdomains" label="List subdomains" initial={!!subdomains} />
        </Form>
      </Card>
      {name ? (
        <Inspect key={turn} name={name} subdomains={!!subdomains} actions={actions} />
      ) : (
        <Empty icon="globe" title="Everything about one name">
          Its registration, DNS, mail policy, certificate and hosting, as they are just now.
        </Empty>
      )}
    </>
  );
}

export function ReadDns(): VNode {
  const { name } = route.use().query;
  const dns = useLoad<Dns>(name ? path`/dns/${name}` : null);
  return (
    <>
      <Card>
        <Form
          action="Read records"
          submit={({ text }) => (text("name") === name ? dns.reload() : setFilters({ name: text("name") }))}
          inline
        >
          <Input
            label="Name"
            name="name"
            initial={name}
            placeholder="_dmarc.example.com"
            autocapitalize="none"
            required
          />
        </Form>
      </Card>
      {name ? (
        <Card flush>
          <Loaded from={dns}>{(found) => <DnsRecords of={found} />}</Loaded>
        </Card>
      ) : (
        <Empty icon="code" title="Every record of one name">
          Names with an underscore, such as a DKIM selector's, work too.
        </Empty>
      )}
    </>
  );
}
