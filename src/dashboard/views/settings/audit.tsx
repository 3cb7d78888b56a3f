import type { VNode } from "preact";
import { withQuery } from "../../api/client.ts";
import type { AuditEntry } from "../../api/types.ts";
import { Filters, SearchFilter } from "../../components/filters.tsx";
import { Card } from "../../components/layout.tsx";
import { Empty, Paged } from "../../components/states.tsx";
import { Table } from "../../components/table.tsx";
import { Time } from "../../components/time.tsx";
import { usePages } from "../../state/load.ts";
import { route } from "../../state/route.ts";
import { METHOD_NAMES } from "../../text/words.ts";
import { Client } from "./sessions.tsx";

export function AuditLog(): VNode {
  const { actor, target } = route.use().query;
  const entries = usePages<AuditEntry>(withQuery("/audit", { actor, target }));
  return (
    <>
      <Filters>
        <SearchFilter name="target" label="Part of what was changed" />
        <SearchFilter name="actor" label="A user's whole address" />
      </Filters>
      <Card flush>
        <Paged from={entries} empty={<Empty icon="search" title="No entry matches" />}>
          {(rows) => (
            <Table
              label="Audit log"
              rows={rows}
              keyOf={({ id }) => id}
              columns={[
                {
                  title: "What",
                  kind: "main",
                  cell: ({ summary, action, target }) => (
                    <>
                      <strong title={action}>{summary ?? action}</strong>
                      <small>{target}</small>
                    </>
                  ),
                },
                {
                  title: "Who",
                  cell: ({ actor, method }) => (
                    <>
                      <span class="whole">{actor}</span>
                      {method !== "adminToken" && <small>{METHOD_NAMES[method]}</small>}
                    </>
                  ),
                },
                { title: "From", cell: (entry) => <Client of={entry} /> },
                { title: "When", kind: "wide", cell: ({ at }) => <Time at={at} as="moment" /> },
              ]}
            />
          )}
        </Paged>
      </Card>
    </>
  );
}
