import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Added } from "../../api/types.ts";
import { More } from "../../components/fields.tsx";
import { Form } from "../../components/form.tsx";
import { Records } from "../../components/layout.tsx";
import { BudgetMeter } from "../../components/meter.tsx";
import { Notice } from "../../components/states.tsx";
import { count, number } from "../../text/numbers.ts";
import { PURPOSE_NAMES } from "../../text/words.ts";

const LISTED = 200;

/** A folded list of lines, cut short when it is long. */
export function Lines({ label, lines, open }: { label: string; lines: string[]; open?: boolean }): VNode | null {
  if (lines.length === 0) return null;
  const rest = lines.length > LISTED ? [`… and ${number(lines.length - LISTED)} more`] : [];
  return (
    <More label={label} open={open}>
      <Records of={[...lines.slice(0, LISTED), ...rest]} />
    </More>
  );
}

export function rejectionText({
  line,
  input,
  reason,
}: {
  line?: number | null;
  input: string;
  reason: string;
}): string {
  return `${line ? `Line ${line}: ` : ""}${input} – ${reason}`;
}

export function DryRun({ of, commit }: { of: Added; commit(): Promise<void> }): VNode {
  const { accepted, duplicates, rejected, notes, budgetBefore, budgetAfter } = of;
  const top = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => top.current?.focus(), [of]);
  const figures = { "To add": accepted, Duplicates: duplicates, Rejected: rejected };
  const added = accepted.map(({ fqdn, purpose, label, tags }) =>
    [fqdn, PURPOSE_NAMES[purpose], label, ...tags].filter(Boolean).join(" · "),
  );
  return (
    <div class="stack">
      <div class="figures" ref={top} tabIndex={-1}>
        {Object.entries(figures).map(([name, { length }]) => (
          <p key={name}>
            <small>{name}</small>
            <strong>{number(length)}</strong>
          </p>
        ))}
      </div>
      <BudgetMeter label="Look-ups a minute, now" budget={budgetBefore} />
      <BudgetMeter label="Look-ups a minute, afterwards" budget={budgetAfter} />
      {budgetAfter.shortage && <Notice tone="warn">{budgetAfter.shortage}</Notice>}
      {notes.map((note) => (
        <Notice key={note} tone="info">
          {note}
        </Notice>
      ))}
      {accepted.length > 0 && <Form action={`Add ${count(accepted.length, "name")}`} submit={commit} />}
      <Lines label="Rejected, and why" lines={rejected.map(rejectionText)} open />
      <Lines label="Names to add" lines={added} open={accepted.length <= 20} />
      <Lines label="Watched already, or given twice" lines={duplicates} />
    </div>
  );
}
