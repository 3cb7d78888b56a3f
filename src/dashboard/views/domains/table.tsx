import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Channel, Domain } from "../../api/types.ts";
import { Badge, Tags } from "../../components/badge.tsx";
import { Button } from "../../components/button.tsx";
import { Icon } from "../../components/icon.tsx";
import { Name } from "../../components/name.tsx";
import { DomainStatus } from "../../components/status.tsx";
import { type Column, Table } from "../../components/table.tsx";
import { Countdown, Time } from "../../components/time.tsx";
import { toastError } from "../../components/toast.tsx";
import { route, setFilters } from "../../state/route.ts";
import type { Selection } from "../../state/selection.ts";
import { count } from "../../text/numbers.ts";
import { every, period } from "../../text/time.ts";
import { ChannelBadges } from "../channels/badges.tsx";
import { changeDomain, checkNow } from "../domain/actions.ts";
import { cadenceChoices, cadenceOf } from "../domain/fields.tsx";
import { troublesOf } from "../facts/troubles.tsx";

interface Props {
  domains: Domain[];
  channels: Channel[];
  /** Given to those who may change domains. */
  selection?: Selection;
  changed(domain: Domain): void;
}

export function DomainTable({ domains, channels, selection, changed }: Props): VNode {
  const columns: (Column<Domain> | false)[] = [
    { ...sortable("Name", "name"), kind: "main", cell: (domain) => <Identity of={domain} /> },
    { ...sortable("Status", "status"), cell: (domain) => <State of={domain} /> },
    { ...sortable("Expires", "expires"), cell: (domain) => <Outlook of={domain} /> },
    {
      ...sortable("Checked", "checked"),
      kind: "minor",
      cell: (domain) => <Time at={domain.lastCheckedAt} otherwise="Not yet" />,
    },
    {
      title: "Cadence",
      cell: (domain) => (selection ? <Cadence of={domain} changed={changed} /> : cadenceText(domain)),
    },
    { title: "Channels", kind: "extra", cell: (domain) => <ChannelBadges of={domain} channels={channels} most={1} /> },
    !!selection && {
      title: "Actions",
      kind: "actions",
      cell: ({ fqdn, paused }) => (
        <>
          <Button
            kind="quiet"
            icon="refresh"
            label={`Check ${fqdn} now`}
            onClick={async () => changed(await checkNow(fqdn))}
          />
          <Button
            kind="quiet"
            icon={paused ? "play" : "pause"}
            label={`${paused ? "Resume" : "Pause"} ${fqdn}`}
            onClick={async () => changed(await changeDomain(fqdn, { paused: !paused }))}
          />
        </>
      ),
    },
  ];
  return (
    <div class="domains">
      <Table label="Domains" rows={domains} keyOf={({ fqdn }) => fqdn} columns={columns} selection={selection} />
    </div>
  );
}

function sortable(title: string, key: string): Omit<Column<Domain>, "cell"> {
  const { sort = "name", order } = route.get().query;
  const sorted = sort !== key ? undefined : order === "desc" ? "descending" : "ascending";
  const turn = () => setFilters({ sort: key === "name" ? "" : key, order: sorted === "ascending" ? "desc" : "" });
  const head = (
    <button type="button" class="sort" onClick={turn}>
      {title}
      {sorted && <Icon name={sorted === "ascending" ? "up" : "down"} />}
    </button>
  );
  return { title, head, sorted };
}

function Identity({ of }: { of: Domain }) {
  return (
    <>
      <Name of={of} linked /> {of.purpose === "own" && <span class="owned">Owned</span>}
      <small class="row">
        {of.label && (
          <bdi class="label" title={of.label}>
            {of.label}
          </bdi>
        )}
        <Tags tags={of.tags} />
      </small>
    </>
  );
}

function State({ of }: { of: Domain }) {
  const troubles = troublesOf({ ...of, lastError: null });
  const [worst] = troubles;
  return (
    <span class="badges">
      <DomainStatus of={of} />
      {worst && (
        <Badge tone={worst.tone} icon={worst.tone} title={troubles.map(({ text }) => text).join("\n")}>
          {of.health?.up === false ? "Down" : count(troubles.length, "problem")}
        </Badge>
      )}
    </span>
  );
}

function Outlook({ of: { expiresAt, forecast, status } }: { of: Domain }) {
  if (!expiresAt && !forecast) return null;
  return (
    <>
      <Time at={expiresAt} as="date" otherwise="No date" />
      <small class="whole">
        {forecast ? (
          <strong>
            {status === "registered" ? "May drop" : "Drop"} <Countdown to={forecast} />
          </strong>
        ) : (
          expiresAt && <Time at={expiresAt} />
        )}
      </small>
    </>
  );
}

function cadenceText({ cadenceMinutes, checkEveryMinutes }: Domain): string {
  if (cadenceMinutes) return every(cadenceMinutes);
  return checkEveryMinutes ? `Auto, ${period(checkEveryMinutes)}` : "Auto";
}

function Cadence({ of, changed }: { of: Domain; changed(domain: Domain): void }) {
  const [saving, setSaving] = useState<string | null>(null);
  async function choose(value: string) {
    setSaving(value);
    await changeDomain(of.fqdn, { cadenceMinutes: cadenceOf(value) }).then(changed, toastError);
    setSaving(null);
  }
  const choices = cadenceChoices(of.cadenceMinutes, of.cadenceMinutes ? "Auto" : cadenceText(of));
  return (
    <select
      class="quiet"
      aria-label={`Cadence of ${of.fqdn}`}
      value={saving ?? String(of.cadenceMinutes ?? "")}
      onChange={(event) => choose(event.currentTarget.value)}
    >
      {choices.map(([value, text]) => (
        <option key={value} value={value}>
          {text}
        </option>
      ))}
    </select>
  );
}
