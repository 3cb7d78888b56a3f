import type { TargetedDragEvent, VNode } from "preact";
import { useState } from "preact/hooks";
import { Refusal } from "../api/client.ts";
import { number } from "../text/numbers.ts";
import { Button } from "./button.tsx";
import { TextArea } from "./fields.tsx";
import type { Entries } from "./form.tsx";
import { Icon } from "./icon.tsx";

interface Props {
  label: string;
  placeholder: string;
  help: string;
  file: File | null;
  setFile(file: File | null): void;
}

/** A list that is pasted, or a file that is chosen or dropped. */
export function ListInput({ label, placeholder, help, file, setFile }: Props): VNode {
  const [isOver, setOver] = useState(false);
  function drag(event: TargetedDragEvent<HTMLElement>) {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    setOver(event.type === "dragover");
    if (event.type === "drop") setFile(event.dataTransfer.files[0] ?? null);
  }
  return (
    <fieldset class={`list-input ${isOver ? "over" : ""}`} onDragOver={drag} onDragLeave={drag} onDrop={drag}>
      <div hidden={!!file}>
        <TextArea label={label} name="list" rows={7} placeholder={placeholder} />
      </div>
      {file ? (
        <div class="drop-zone">
          <strong>{file.name}</strong>
          <span class="muted">{number(Math.ceil(file.size / 1024))} KB</span>
          <Button kind="quiet" icon="close" label="Remove the file" onClick={() => setFile(null)} />
        </div>
      ) : (
        <label class="drop-zone">
          <input
            type="file"
            class="unseen"
            onChange={({ currentTarget }) => setFile(currentTarget.files?.[0] ?? null)}
          />
          <Icon name="upload" />
          <span>Or drop a file here, or choose one</span>
        </label>
      )}
      <small>{help}</small>
    </fieldset>
  );
}

/** A file is sent as its bytes, so that the API can work out the encoding. */
export function listOf({ text }: Entries, file: File | null): Blob {
  if (!file && !text("list")) throw new Refusal("Paste a list or choose a file.", 0, ["list"]);
  return file ?? new Blob([text("list")]);
}
