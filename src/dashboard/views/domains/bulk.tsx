import type { VNode } from "preact";
import { api, withQuery } from "../../api/client.ts";
import type { Changed, Channel, DomainPage, Purpose, Settable } from "../../api/types.ts";
import { Button } from "../../components/button.tsx";
import { askFirst, DialogForm, showDialog } from "../../components/dialog.tsx";
import { Input } from "../../components/fields.tsx";
import type { Entries } from "../../components/form.tsx";
import { toast } from "../../components/toast.tsx";
import { reloadOverview } from "../../state/overview.ts";
import type { Selection } from "../../state/selection.ts";
import { count, number } from "../../text/numbers.ts";
import { AlertsField, alertsOf, CadenceField, ChannelsField, cadenceOf, PurposeField } from "../domain/fields.tsx";

/** The most that the API changes at once. */
const MAX_SELECTED = 10_000;

interface Edit {
  set?: Settable;
  addTags?: string[];
  removeTags?: string[];
}

interface Props {
  selection: Selection;
  /** The address of the list, when it has more than one page. */
  matching: string | null;
  channels: Channel[];
  changed(): Promise<void>;
}

export function BulkBar({ selection, matching, channels, changed }: Props): VNode {
  const names = [...selection.names];
  const subject = count(names.length, "domain");

  async function apply(route: string, verb: string, edit?: Edit) {
    const result = await api.post<Changed>(route, { names, ...edit });
    toast(`${count(result.changed, "domain")} ${verb}.`);
    selection.clear();
    await Promise.all([changed(), reloadOverview()]);
  }
  const change = (edit: Edit, verb = "changed") => apply("/domains/bulk-edit", verb, edit);

  const asking = (what: string, fields: VNode, read: (entries: Entries) => Edit) => {
    const form = (
      <DialogForm action="Apply" submit={(entries) => change(read(entries))}>
        {fields}
      </DialogForm>
    );
    return <Button onClick={() => showDialog(`${what} of ${subject}`, form, what === "Alerts")}>{what}</Button>;
  };

  const remove = () =>
    askFirst({
      title: `Stop watching ${subject}?`,
      effect:
        "Their settings are deleted, and nobody is told when they drop or expire. Their events stay in the history.",
      action: "Stop watching",
      run: () => apply("/domains/bulk-delete", "removed"),
    });

  const tagFields = (
    <>
      <Input label="Add tags" name="addTags" help="Separated by commas." />
      <Input label="Remove tags" name="removeTags" />
    </>
  );

  return (
    <section class="bulk" aria-label="Selected domains">
      <strong>{number(names.length)} selected</strong>
      {matching && (
        <Button kind="quiet" onClick={async () => selection.choose(await allNames(matching), true)}>
          Select all pages
        </Button>
      )}
      <span class="grow" />
      <Button onClick={() => change({ set: { paused: true } }, "paused")}>Pause</Button>
      <Button onClick={() => change({ set: { paused: false } }, "resumed")}>Resume</Button>
      {asking("Tags", tagFields, ({ list }) => ({ addTags: list("addTags"), removeTags: list("removeTags") }))}
      {asking("Channels", <ChannelsField label="Replace their channels with" channels={channels} />, ({ ticked }) => ({
        set: { channels: ticked("channels") },
      }))}
      {asking("Alerts", <AlertsField />, (entries) => ({ set: { notifyOn: alertsOf(entries) } }))}
      {asking("Cadence", <CadenceField />, ({ text }) => ({
        set: { cadenceMinutes: cadenceOf(text("cadenceMinutes")) },
      }))}
      {asking("Purpose", <PurposeField />, ({ text }) => ({ set: { purpose: text("purpose") as Purpose } }))}
      <Button icon="trash" onClick={remove}>
        Remove
      </Button>
      <Button kind="quiet" icon="close" label="Clear the selection" onClick={selection.clear} />
    </section>
  );
}

async function allNames(matching: string): Promise<string[]> {
  const names: string[] = [];
  let cursor: string | null = null;
  do {
    const page: DomainPage = await api.get(withQuery(matching, { cursor, limit: 500 }));
    names.push(...page.items.map(({ fqdn }) => fqdn));
    cursor = page.nextCursor;
  } while (cursor && names.length < MAX_SELECTED);
  if (cursor) toast(`Only the first ${number(MAX_SELECTED)} can be selected at once.`, "warn");
  return names;
}
