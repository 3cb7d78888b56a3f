import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Badge } from "../../components/badge.tsx";
import { Button } from "../../components/button.tsx";
import { showDialog } from "../../components/dialog.tsx";
import { Card } from "../../components/layout.tsx";
import { Meter } from "../../components/meter.tsx";
import { Name } from "../../components/name.tsx";
import { CopyButton } from "../../components/secret.tsx";
import { Empty, Notice } from "../../components/states.tsx";
import { LookupStatus } from "../../components/status.tsx";
import { Table } from "../../components/table.tsx";
import { useSelection } from "../../state/selection.ts";
import { useIsAdmin } from "../../state/session.ts";
import { count, number } from "../../text/numbers.ts";
import { inWords } from "../../text/words.ts";
import { Inspect } from "../facts/inspection.tsx";
import type { Answer, Search } from "./search.ts";
import { WatchForm } from "./watch.tsx";

export interface Candidate {
  fqdn: string;
  unicode?: string;
  technique?: string;
  watched?: boolean;
}

const GROUPS = ["All", "Taken", "Available", "Unverified"] as const;
type Group = (typeof GROUPS)[number];

function groupOf(answer: Answer | undefined): Group {
  if (!answer || answer.status === "indeterminate") return "Unverified";
  return answer.status === "available" ? "Available" : "Taken";
}

const ROWS_AT_ONCE = 50;

interface Props {
  candidates: Candidate[];
  search: Search;
  areLookalikes?: boolean;
}

export function Results({ candidates, search, areLookalikes = false }: Props): VNode {
  const [group, setGroup] = useState<Group>("All");
  const [limit, setLimit] = useState(ROWS_AT_ONCE);
  const [added, setAdded] = useState<ReadonlySet<string>>(new Set());
  const [isAdmin, selection] = [useIsAdmin(), useSelection()];

  const groups = Map.groupBy(candidates, ({ fqdn }) => groupOf(search.answers.get(fqdn))).set("All", candidates);
  const namesIn = (name: Group) => groups.get(name)?.map(({ fqdn }) => fqdn) ?? [];
  const rows = groups.get(group) ?? [];
  const chosen = selection.names.size ? [...selection.names] : namesIn(group);

  function watch() {
    const done = () => {
      setAdded(added.union(new Set(chosen)));
      selection.clear();
    };
    showDialog(
      `Watch ${count(chosen.length, "name")}`,
      <WatchForm names={chosen} areLookalikes={areLookalikes} done={done} />,
    );
  }

  return (
    <>
      <Progress search={search} unverified={namesIn("Unverified")} selected={selection.names} />
      <div class="row spread">
        <div class="segments">
          {GROUPS.map((name) => (
            <button key={name} type="button" aria-pressed={name === group} onClick={() => setGroup(name)}>
              {name} <span>{number(groups.get(name)?.length ?? 0)}</span>
            </button>
          ))}
        </div>
        {chosen.length > 0 && (
          <div class="row">
            <CopyButton label="Copy names" text={chosen.join("\n")} />
            {isAdmin && (
              <Button kind="primary" icon="plus" onClick={watch}>
                {selection.names.size
                  ? `Watch ${number(chosen.length)} selected`
                  : `Watch these ${number(chosen.length)}`}
              </Button>
            )}
          </div>
        )}
      </div>
      <Card flush>
        {rows.length === 0 ? (
          <Empty icon="search" title={search.progress ? "None so far" : "None"} />
        ) : (
          <Table
            label="Results"
            rows={rows
              .slice(0, limit)
              .map((candidate) => ({ ...candidate, answer: search.answers.get(candidate.fqdn) }))}
            keyOf={({ fqdn }) => fqdn}
            selection={selection}
            columns={[
              {
                title: "Name",
                kind: "main",
                cell(row) {
                  const isWatched = row.watched || added.has(row.fqdn);
                  return (
                    <>
                      <Name of={row.answer ?? row} linked={isWatched} />{" "}
                      {isWatched && <span class="owned">On the watchlist</span>}
                    </>
                  );
                },
              },
              areLookalikes && { title: "Technique", kind: "extra", cell: ({ technique = "" }) => inWords(technique) },
              {
                title: "Status",
                cell: ({ answer }) =>
                  answer ? <LookupStatus of={answer} /> : <span class="muted">Not asked yet</span>,
              },
              areLookalikes && {
                title: "In use",
                cell: ({ answer }) => answer?.status === "registered" && <Footprint of={answer} />,
              },
              {
                title: "Actions",
                kind: "actions",
                cell: ({ fqdn }) => (
                  <Button
                    kind="quiet"
                    icon="search"
                    label={`Inspect ${fqdn}`}
                    onClick={() => showDialog(fqdn, <Inspect name={fqdn} />, true)}
                  />
                ),
              },
            ]}
          />
        )}
        {rows.length > limit && (
          <div class="list-foot centred">
            <Button onClick={() => setLimit(limit + 4 * ROWS_AT_ONCE)}>Show more</Button>
          </div>
        )}
      </Card>
    </>
  );
}

function Progress({
  search,
  unverified,
  selected,
}: {
  search: Search;
  unverified: string[];
  selected: ReadonlySet<string>;
}) {
  const { progress, error } = search;
  if (progress) {
    return (
      <Card>
        <div class="row">
          <div class="grow">
            <Meter
              isProgress
              label={progress.isWaiting ? "Waiting for the registries' next minute" : progress.label}
              value={progress.done}
              of={progress.total}
            />
          </div>
          <Button onClick={search.stop}>Stop</Button>
        </div>
      </Card>
    );
  }
  const picked = unverified.filter((name) => selected.has(name));
  const names = picked.length ? picked : unverified;
  const verify = () => search.run((ask) => ask({ label: "Asking the registries", names }));
  return (
    <>
      {error && <Notice tone="bad">The search stopped. {error}</Notice>}
      {names.length > 0 && (
        <Notice
          tone="info"
          action={
            <Button onClick={verify}>
              Verify {picked.length ? `${number(picked.length)} selected` : "at the registry"}
            </Button>
          }
        >
          {count(unverified.length, "name is", "names are")} unverified. A name that is not in DNS may still be
          registered: only its registry can say. Each registry is asked about 45 names a minute.
        </Notice>
      )}
    </>
  );
}

function Footprint({ of: { addresses, mailServers } }: { of: Answer }) {
  const uses = [["Address", "globe", addresses] as const, ["Mail", "mail", mailServers] as const];
  if (addresses?.length === 0 && mailServers?.length === 0) return <span class="muted">No address or mail</span>;
  return (
    <span class="badges">
      {uses.map(
        ([name, icon, found]) =>
          !!found?.length && (
            <Badge key={name} tone="warn" icon={icon} title={found.join("\n")}>
              {name}
            </Badge>
          ),
      )}
    </span>
  );
}
