import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { LifeCycleLane } from "../../../lifecycle/cadence.ts";
import { api, withQuery } from "../../api/client.ts";
import type { Budget } from "../../api/types.ts";
import { Input, Select } from "../../components/fields.tsx";
import { type Entries, Form } from "../../components/form.tsx";
import { Card, Facts } from "../../components/layout.tsx";
import { BudgetMeter, Meter } from "../../components/meter.tsx";
import { Empty, Loaded, Notice } from "../../components/states.tsx";
import { Table } from "../../components/table.tsx";
import { useLoad } from "../../state/load.ts";
import { useRefresh } from "../../state/refresh.ts";
import { count, number } from "../../text/numbers.ts";
import { every, period } from "../../text/time.ts";
import { inWords, PURPOSE_NAMES } from "../../text/words.ts";
import { cadenceChoices } from "../domain/fields.tsx";

const LANE_NAMES: Partial<Record<string, string>> = {
  imminent: "About to drop",
  youngHold: "New and on hold",
  justFreed: "Just freed",
  pendingDelete: "Pending delete",
  hourly: "On hold, expired or late in redemption",
  sixHourly: "Available, in redemption or near expiry",
  quiet: "Quiet",
} satisfies Record<LifeCycleLane, string>;

export function BudgetMeters({ budget }: { budget: Budget }): VNode {
  const { rowsWritten, rowsWrittenLimit, rowsRead, rowsReadLimit } = budget.today;
  return (
    <div class="meters">
      <BudgetMeter budget={budget} />
      {rowsWrittenLimit && <Meter label="Rows written today" value={rowsWritten} of={rowsWrittenLimit} />}
      {rowsReadLimit && <Meter label="Rows read today" value={rowsRead} of={rowsReadLimit} />}
    </div>
  );
}

export function BudgetDetails(): VNode {
  const load = useLoad<Budget>("/budget");
  useRefresh(load.reload);
  return (
    <Loaded from={load}>
      {(budget) => (
        <div class="stack">
          {budget.shortage && <Notice tone="warn">{budget.shortage}</Notice>}
          <div class="columns">
            <div class="stack">
              <Card
                title={`${inWords(budget.plan)} plan`}
                lead={`${count(budget.names, "name")} need ${budget.percent}% of its look-ups. Its day begins at 00:00 UTC.`}
              >
                <div class="stack">
                  <BudgetMeters budget={budget} />
                  <Facts
                    of={{
                      "Runs today": number(budget.today.runs),
                      "Look-ups": number(budget.today.lookups),
                      "Health checks": number(budget.today.healthChecks),
                    }}
                  />
                </div>
              </Card>
              <WhatIf />
            </div>
            <div class="stack">
              <Lanes of={budget} />
              <Card title="Room for more" lead="At a fixed cadence.">
                <Facts
                  of={Object.fromEntries(
                    budget.roomFor.map((room) => [
                      every(room.cadenceMinutes),
                      `${count(room.names, "name")}, or ${number(room.ownNamesWithHealth)} with health checks as often`,
                    ]),
                  )}
                />
              </Card>
            </div>
          </div>
        </div>
      )}
    </Loaded>
  );
}

function Lanes({ of: { lanes } }: { of: Budget }) {
  return (
    <Card title="Where the look-ups go" flush>
      {lanes.length === 0 ? (
        <Empty icon="globe" title="No name is being checked" />
      ) : (
        <Table
          label="Cadences"
          slim
          rows={lanes}
          keyOf={({ lane }) => lane}
          columns={[
            { title: "Names that are", kind: "main", cell: ({ lane }) => LANE_NAMES[lane] ?? "On a fixed cadence" },
            { title: "Count", cell: ({ names }) => number(names) },
            { title: "Every", cell: ({ everyMinutes }) => <span class="whole">{period(everyMinutes)}</span> },
          ]}
        />
      )}
    </Card>
  );
}

interface Simulation {
  refusal: string | null;
  budget: Budget;
}

function WhatIf() {
  const [outcome, setOutcome] = useState<Simulation | null>(null);
  async function simulate({ text }: Entries) {
    const group = `${text("names")}:${text("purpose")}${text("cadence") && `@${text("cadence")}`}`;
    setOutcome((await api.get<{ simulated: Simulation }>(withQuery("/budget", { simulate: group }))).simulated);
  }
  const trouble = outcome?.refusal ?? outcome?.budget.shortage;
  return (
    <Card title="Would more fit?">
      <div class="stack">
        <Form action="Work it out" kind="plain" submit={simulate} onEdit={() => setOutcome(null)}>
          <div class="pair narrow">
            <Input label="More names" name="names" type="number" min={1} max={1_000_000} initial={500} required />
            <Select label="Purpose" name="purpose" choices={Object.entries(PURPOSE_NAMES)} />
            <Select label="Cadence" name="cadence" choices={cadenceChoices(null, "Automatic")} />
          </div>
        </Form>
        {outcome && <BudgetMeter label="Look-ups a minute, afterwards" budget={outcome.budget} />}
        {outcome && <Notice tone={trouble ? "warn" : "good"}>{trouble ?? "They would fit."}</Notice>}
      </div>
    </Card>
  );
}
