import { type ComponentChildren, createContext, type TargetedSubmitEvent, type VNode } from "preact";
import { useState } from "preact/hooks";
import { type Refusal, refusalOf } from "../api/client.ts";
import { Notice } from "./states.tsx";

/** What a form holds when it is submitted. Its inputs are uncontrolled, so a refusal leaves them as they were typed. */
export interface Entries {
  text(name: string): string;
  /** Split at commas and line breaks. */
  list(name: string): string[];
  /** The values of the ticked boxes of this name. */
  ticked(name: string): string[];
  has(name: string): boolean;
  /** Whether the user has changed it from what the form was given. */
  isEdited(name: string): boolean;
}

export const RefusedFields = createContext<string[]>([]);

function differs(control: unknown): boolean {
  if (control instanceof HTMLSelectElement) {
    return [...control.options].some((option) => option.selected !== option.defaultSelected);
  }
  const { type, checked, defaultChecked, value, defaultValue } = control as HTMLInputElement;
  return type === "checkbox" || type === "radio" ? checked !== defaultChecked : value !== defaultValue;
}

function entriesOf(form: HTMLFormElement): Entries {
  const data = new FormData(form);
  const text = (name: string) => String(data.get(name) ?? "").trim();
  return {
    text,
    list: (name) =>
      text(name)
        .split(/[,\n]/)
        .flatMap((part) => part.trim() || []),
    ticked: (name) => data.getAll(name).map(String),
    has: (name) => data.has(name),
    isEdited: (name) => [...form.elements].some((each) => each.getAttribute("name") === name && differs(each)),
  };
}

export interface FormProps {
  /** The words on its button. */
  action: string;
  submit(entries: Entries): unknown;
  kind?: "primary" | "danger" | "plain";
  /** Puts the button beside the fields. */
  inline?: boolean;
  /** More buttons. */
  others?: ComponentChildren;
  /** May offer a way out of a refusal. */
  remedy?(refusal: Refusal): ComponentChildren;
  onEdit?(): void;
  children?: ComponentChildren;
}

export function Form({ action, submit, kind = "primary", inline, others, remedy, onEdit, children }: FormProps): VNode {
  const [busy, setBusy] = useState(false);
  const [refusal, setRefusal] = useState<Refusal | null>(null);

  async function onSubmit(event: TargetedSubmitEvent<HTMLFormElement>) {
    event.preventDefault();
    if (busy) return;
    setBusy(true);
    setRefusal(null);
    try {
      await submit(entriesOf(event.currentTarget));
    } catch (error) {
      setRefusal(refusalOf(error));
    }
    setBusy(false);
  }

  return (
    <form class={inline ? "form inline" : "form"} onSubmit={onSubmit} onInput={onEdit}>
      <RefusedFields value={refusal?.fields ?? []}>{children}</RefusedFields>
      {refusal && (
        <Notice tone="bad" action={remedy?.(refusal)}>
          {/* A setting is sent as `value`, a name that means nothing to the user. */}
          {refusal.message.replace(/\bvalue(\.\S+)?: /g, "")}
        </Notice>
      )}
      <div class="row form-actions">
        <button type="submit" class={`button ${kind}`} aria-busy={busy}>
          {action}
        </button>
        {others}
      </div>
    </form>
  );
}
