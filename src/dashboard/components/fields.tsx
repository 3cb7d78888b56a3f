import type { ComponentChildren, InputHTMLAttributes, VNode } from "preact";
import { useContext, useId } from "preact/hooks";
import { RefusedFields } from "./form.tsx";

interface Labelled {
  label: string;
  name: string;
  help?: ComponentChildren;
}

export type Choice = [value: string, label: string];

function useField({ label, name, help }: Labelled) {
  const id = useId();
  const isRefused = useContext(RefusedFields).some((field) => `${field}.`.startsWith(`${name}.`));
  const attributes = { id, name, "aria-invalid": isRefused, "aria-describedby": help ? `${id}-help` : undefined };
  const frame = (control: VNode) => (
    <div class="field">
      <label for={id}>{label}</label>
      {control}
      {help && <small id={`${id}-help`}>{help}</small>}
    </div>
  );
  return { attributes, frame };
}

type InputProps = Labelled & { initial?: string | number | null } & InputHTMLAttributes;

export function Input({ label, name, help, initial, ...rest }: InputProps): VNode {
  const { attributes, frame } = useField({ label, name, help });
  return frame(
    <input autocomplete="off" spellcheck={false} defaultValue={String(initial ?? "")} {...attributes} {...rest} />,
  );
}

type TextAreaProps = Labelled & { initial?: string; rows?: number; placeholder?: string };

export function TextArea({ initial = "", rows = 4, placeholder, ...labelled }: TextAreaProps): VNode {
  const { attributes, frame } = useField(labelled);
  return frame(
    <textarea spellcheck={false} defaultValue={initial} rows={rows} placeholder={placeholder} {...attributes} />,
  );
}

export function Select({ choices, initial, ...labelled }: Labelled & { choices: Choice[]; initial?: string }): VNode {
  const { attributes, frame } = useField(labelled);
  const chosen = initial ?? choices[0]?.[0];
  return frame(
    <select {...attributes}>
      {choices.map(([value, label]) => (
        <option key={value} value={value} {...{ defaultSelected: value === chosen }}>
          {label}
        </option>
      ))}
    </select>,
  );
}

type CheckProps = Labelled & {
  type?: "checkbox" | "radio";
  value?: string;
  initial?: boolean;
  onChange?(on: boolean): void;
};

export function Check({ label, name, help, type = "checkbox", value = "on", initial, onChange }: CheckProps): VNode {
  return (
    <label class="check">
      <input
        type={type as "checkbox"}
        name={name}
        value={value}
        defaultChecked={initial}
        onChange={(event) => onChange?.(event.currentTarget.checked)}
      />
      <span>
        {label}
        {help && <small>{help}</small>}
      </span>
    </label>
  );
}

export function Group({ label, children }: { label: string; children: ComponentChildren }): VNode {
  return (
    <fieldset>
      <legend>{label}</legend>
      <div class="choices">{children}</div>
    </fieldset>
  );
}

/** Fields that most users leave alone. */
export function More({ label, open, children }: { label: string; open?: boolean; children: ComponentChildren }): VNode {
  return (
    <details open={open}>
      <summary>{label}</summary>
      <div class="form">{children}</div>
    </details>
  );
}
