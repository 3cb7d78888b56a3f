import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { Icon, type IconName } from "./icon.tsx";
import { toastError } from "./toast.tsx";

interface Look {
  kind?: "primary" | "danger" | "quiet";
  icon?: IconName;
  /** Names a button that shows only its icon. */
  label?: string;
  children?: ComponentChildren;
}

const classOf = ({ kind, children }: Look) => `button ${kind ?? ""} ${children ? "" : "square"}`;

/** While a promise from `onClick` is pending the button is busy, and a rejection is shown as a toast. */
export function Button(props: Look & { onClick(): unknown; disabled?: boolean }): VNode {
  const { icon, label, children, onClick, disabled } = props;
  const [busy, setBusy] = useState(false);
  async function click() {
    if (busy) return;
    setBusy(true);
    try {
      await onClick();
    } catch (error) {
      toastError(error);
    }
    setBusy(false);
  }
  return (
    <button
      type="button"
      class={classOf(props)}
      title={label}
      aria-label={label}
      aria-busy={busy}
      disabled={disabled}
      onClick={click}
    >
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

export function LinkButton(props: Look & { href: string }): VNode {
  return (
    <a class={classOf(props)} href={props.href} title={props.label} aria-label={props.label}>
      {props.icon && <Icon name={props.icon} />}
      {props.children}
    </a>
  );
}
