import type { ComponentChildren, VNode } from "preact";
import { Refusal } from "../../api/client.ts";
import type { Config } from "../../api/types.ts";
import { Button } from "../../components/button.tsx";
import { askFirst, DialogForm, showDialog } from "../../components/dialog.tsx";
import { Check, Input } from "../../components/fields.tsx";
import type { Entries } from "../../components/form.tsx";
import { Card } from "../../components/layout.tsx";
import { Time } from "../../components/time.tsx";
import { MaintenanceFields, maintenanceOf } from "../domain/maintenance.tsx";
import { Setting, WithConfig } from "./setting.tsx";

type Plan = Config["reminders"];

function PlanFields({ plan }: { plan: Plan }) {
  return (
    <>
      <Input label="Days before expiry" name="days" initial={plan.days.join(", ")} help="Separated by commas." />
      <Check
        name="insistent"
        initial={plan.insistent}
        label="Insistent"
        help="Also every 3 days in the last month, daily in the last two weeks, and every 3 hours in the last week."
      />
    </>
  );
}

function planOf({ text, has }: Entries): Plan {
  const days = text("days")
    .split(/[\s,]+/)
    .filter(Boolean)
    .map(Number);
  if (!days.every((day) => Number.isInteger(day) && day >= 1 && day <= 365)) {
    throw new Refusal("Give whole numbers of days from 1 to 365, such as 30, 7, 1.", 0, ["days"]);
  }
  return { days, insistent: has("insistent") };
}

export function Reminders(): VNode {
  return (
    <WithConfig>
      {(config, save) => (
        <>
          <Card flush>
            <Setting
              name="reminders"
              save={save}
              read={planOf}
              title="Expiry reminders"
              help="When the channels of an owned name are reminded to renew it."
              reset="Use the default"
            >
              <PlanFields plan={config.reminders} />
            </Setting>
          </Card>
          <ByTag
            title="Reminders by tag"
            lead="A domain with one of these tags follows that plan instead."
            noun="plan"
            values={config.tagReminders}
            save={(values) => save("tagReminders", values)}
            describe={({ days, insistent }) =>
              `${days.length ? `${days.join(", ")} days before` : "At expiry only"}${insistent ? ", insistent" : ""}`
            }
            fields={(plan) => <PlanFields plan={plan ?? config.reminders} />}
            read={planOf}
          />
          <ByTag
            title="Maintenance by tag"
            lead="Holds back the health alerts of all of a client's domains."
            noun="window"
            values={config.tagMaintenance}
            save={(values) => save("tagMaintenance", values)}
            describe={({ from, until }) => (
              <>
                <Time at={from} as="moment" /> to <Time at={until} as="moment" />
              </>
            )}
            fields={(window) => <MaintenanceFields initial={window} required />}
            read={maintenanceOf}
          />
        </>
      )}
    </WithConfig>
  );
}

interface ByTagProps<Value> {
  title: string;
  lead: string;
  noun: string;
  values: Record<string, Value>;
  save(values: Record<string, unknown>): Promise<void>;
  describe(value: Value): ComponentChildren;
  fields(value?: Value): VNode;
  read(entries: Entries): unknown;
}

/** A setting that holds one value for each of some tags. */
function ByTag<Value>({ title, lead, noun, values, save, describe, fields, read }: ByTagProps<Value>) {
  const rows = Object.entries(values);
  const without = (tag?: string) => Object.fromEntries(rows.filter(([other]) => other !== tag));
  const edit = (tag?: string, value?: Value) =>
    showDialog(
      title,
      <DialogForm action="Save" submit={(entries) => save({ ...without(tag), [entries.text("tag")]: read(entries) })}>
        <Input label="Tag" name="tag" initial={tag} maxLength={64} required />
        {fields(value)}
      </DialogForm>,
    );
  const remove = (tag: string) =>
    askFirst({
      title: `Delete the ${noun} for ${tag}?`,
      effect: "Its domains go back to the usual alerts.",
      action: "Delete",
      run: () => save(without(tag)),
    });
  const add = (
    <Button icon="plus" onClick={() => edit()}>
      Add a {noun}
    </Button>
  );
  return (
    <Card title={title} lead={lead} actions={add} flush>
      <ul class="list">
        {rows.length === 0 && <li class="muted">No tag has a {noun}.</li>}
        {rows.map(([tag, value]) => (
          <li key={tag}>
            <div class="grow">
              <strong>{tag}</strong>
              <small>{describe(value)}</small>
            </div>
            <Button kind="quiet" icon="edit" label={`Edit the ${noun} for ${tag}`} onClick={() => edit(tag, value)} />
            <Button kind="quiet" icon="trash" label={`Delete the ${noun} for ${tag}`} onClick={() => remove(tag)} />
          </li>
        ))}
      </ul>
    </Card>
  );
}
