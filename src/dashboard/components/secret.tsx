import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { Button } from "./button.tsx";
import { closeDialog, showDialog } from "./dialog.tsx";
import { Notice } from "./states.tsx";

export function CopyButton({ text, label = "Copy" }: { text: string; label?: string }): VNode {
  const [copied, setCopied] = useState<string | null>(null);
  const copy = () => navigator.clipboard.writeText(text).then(() => setCopied(text));
  return (
    <Button icon={copied === text ? "check" : "copy"} onClick={copy}>
      {copied === text ? "Copied" : label}
    </Button>
  );
}

/** Shows values, by their names, that the API gives out only once. */
export function showOnce(title: string, advice: ComponentChildren, secrets: Record<string, string>): void {
  showDialog(
    title,
    <div class="form">
      <p>{advice}</p>
      {Object.entries(secrets).map(([name, secret]) => (
        <div key={name} class="field">
          <strong>{name}</strong>
          <div class="secret">
            <code>{secret}</code>
            <CopyButton text={secret} />
          </div>
        </div>
      ))}
      <Notice tone="warn">Copy it now. It is not shown again.</Notice>
      <div class="row form-actions">
        <Button kind="primary" onClick={closeDialog}>
          Done
        </Button>
      </div>
    </div>,
  );
}
