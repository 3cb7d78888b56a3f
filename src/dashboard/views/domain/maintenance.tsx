import type { VNode } from "preact";
import { Refusal } from "../../api/client.ts";
import type { Domain } from "../../api/types.ts";
import { Input } from "../../components/fields.tsx";
import type { Entries } from "../../components/form.tsx";
import { toLocalInput } from "../../text/time.ts";

type Maintenance = Domain["maintenance"];

export function MaintenanceFields({ initial, required }: { initial?: Maintenance; required?: boolean }): VNode {
  const field = { type: "datetime-local", required } as const;
  return (
    <div class="pair">
      <Input
        {...field}
        label="Maintenance from"
        name="from"
        initial={initial && toLocalInput(initial.from)}
        help="In your local time. Health alerts are held back meanwhile."
      />
      <Input {...field} label="Until" name="until" initial={initial && toLocalInput(initial.until)} />
    </div>
  );
}

export function maintenanceOf({ text }: Entries): Maintenance {
  const [from, until] = [text("from"), text("until")];
  if (!from && !until) return null;
  if (!from || !until)
    throw new Refusal("A maintenance window needs a start and an end.", 0, [from ? "until" : "from"]);
  return { from: new Date(from).toISOString(), until: new Date(until).toISOString() };
}
