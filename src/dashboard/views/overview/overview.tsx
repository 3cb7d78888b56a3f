import type { VNode } from "preact";
import type { Overview } from "../../api/types.ts";
import { Button, LinkButton } from "../../components/button.tsx";
import { askFirst } from "../../components/dialog.tsx";
import { Icon, type IconName } from "../../components/icon.tsx";
import { Card, View } from "../../components/layout.tsx";
import { Loaded } from "../../components/states.tsx";
import { Time } from "../../components/time.tsx";
import { overview, setPausedAll } from "../../state/overview.ts";
import { linkTo } from "../../state/route.ts";
import { useIsAdmin } from "../../state/session.ts";
import { number } from "../../text/numbers.ts";
import type { Tone } from "../../text/words.ts";
import { BudgetMeters } from "../settings/budget.tsx";
import { Drops } from "./drops.tsx";
import { FirstSteps } from "./first-steps.tsx";
import { Expiries, Freed, Troubled } from "./lists.tsx";
import { Warnings } from "./warnings.tsx";

export function OverviewView(): VNode {
  const load = overview.use();
  const { data } = load;
  const actions = useIsAdmin() && !!data?.counts.names && (
    <>
      {!data.pausedAll && (
        <Button icon="pause" onClick={askToPause}>
          Pause all
        </Button>
      )}
      <LinkButton kind="primary" icon="plus" href="#/add">
        Add domains
      </LinkButton>
    </>
  );
  return (
    <View title="Overview" lead={data && <Runs of={data} />} actions={actions}>
      <Loaded from={load}>
        {(found) => (
          <div class="stack">
            <Warnings of={found.warnings} />
            {found.counts.names ? <Outlook of={found} /> : <FirstSteps />}
          </div>
        )}
      </Loaded>
    </View>
  );
}

function askToPause() {
  askFirst({
    title: "Pause all checks?",
    effect:
      "No name is checked, and no drop is noticed, until you resume. Alerts that are already owed are still sent.",
    action: "Pause all",
    run: () => setPausedAll(true),
  });
}

function Runs({ of: { runs, pausedAll } }: { of: Overview }) {
  if (runs.status === "starting") return <span class="runs neutral">Waiting for the first run</span>;
  const [tone, state] =
    runs.status === "stopped" ? ["bad", "Stopped"] : pausedAll ? ["warn", "Paused"] : ["good", "Running"];
  return (
    <span class={`runs ${tone}`}>
      {state}. Last run: <Time at={runs.lastRunAt} otherwise="never" />
    </span>
  );
}

function Outlook({ of }: { of: Overview }) {
  return (
    <>
      <Counts of={of.counts} />
      <Freed of={of} />
      <Drops domains={of.drops} />
      <div class="columns">
        <Troubled domains={of.troubled} />
        <Expiries domains={of.expiries} />
      </div>
      <Card title="Budget" actions={<a href="#/settings/budget">Details</a>}>
        <BudgetMeters budget={of.budget} />
      </Card>
    </>
  );
}

function Counts({ of: { names, byStatus, withFindings } }: { of: Overview["counts"] }) {
  const tiles: [string, number, IconName, Tone, Record<string, string>][] = [
    ["Domains", names, "globe", "info", {}],
    ["Available", byStatus.available, "good", "good", { status: "available" }],
    ["Pending delete", byStatus.pendingDelete, "drop", "bad", { status: "pendingDelete" }],
    ["In redemption", byStatus.redemptionPeriod, "hourglass", "warn", { status: "redemptionPeriod" }],
    ["With findings", withFindings, "warn", "warn", { problem: "findings" }],
  ];
  return (
    <div class="tiles">
      {tiles.map(([name, value, icon, tone, filter]) => (
        <a key={name} class={`card tile ${value ? tone : "neutral"}`} href={linkTo("/domains", filter)}>
          <span>
            <Icon name={icon} /> {name}
          </span>
          <strong>{number(value)}</strong>
        </a>
      ))}
    </div>
  );
}
