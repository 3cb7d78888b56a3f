import type { VNode } from "preact";
import { refusalOf } from "../api/client.ts";
import { createStore } from "../state/store.ts";
import { Icon } from "./icon.tsx";

interface Toast {
  message: string;
  tone: "good" | "warn" | "bad";
}

const SHOWN_FOR = 5000;

const current = createStore<Toast | null>(null);

/** Says how an action ended. Bad news stays until it is dismissed, or the user moves on. */
export function toast(message: string, tone: Toast["tone"] = "good"): void {
  const shown = { message, tone };
  current.set(shown);
  if (tone === "good") setTimeout(() => current.get() === shown && current.set(null), SHOWN_FOR);
}

addEventListener("hashchange", () => current.get()?.tone === "good" || current.set(null));

export function toastError(error: unknown): void {
  toast(refusalOf(error).message, "bad");
}

export function Toasts(): VNode {
  const shown = current.use();
  return (
    <div class="toasts" role="status">
      {shown && (
        <div class={`toast ${shown.tone}`}>
          <Icon name={shown.tone} />
          <p>{shown.message}</p>
          <button type="button" class="button quiet square" aria-label="Dismiss" onClick={() => current.set(null)}>
            <Icon name="close" />
          </button>
        </div>
      )}
    </div>
  );
}
