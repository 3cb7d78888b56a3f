import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { api, path } from "../../api/client.ts";
import type { Config } from "../../api/types.ts";
import { Button } from "../../components/button.tsx";
import { askFirst } from "../../components/dialog.tsx";
import { type Entries, Form } from "../../components/form.tsx";
import { Loaded } from "../../components/states.tsx";
import { toast } from "../../components/toast.tsx";
import { useLoad } from "../../state/load.ts";

/** `null` brings back the default. */
export type Save = (key: keyof Config, value: unknown) => Promise<void>;

export function WithConfig({ children }: { children(config: Config, save: Save): ComponentChildren }): VNode {
  const load = useLoad<Config>("/config/app");
  const save: Save = async (key, value) => {
    const config = await api.put<Config>(path`/config/app/${key}`, { value });
    load.update(() => config);
    toast("Saved.");
  };
  return <Loaded from={load}>{(config) => <div class="stack">{children(config, save)}</div>}</Loaded>;
}

interface Props {
  name: keyof Config;
  title: string;
  help: string;
  save: Save;
  /** The value in the form. Without it, the text of the field `value`. */
  read?(entries: Entries): unknown;
  /** The words on a button that brings back the default. */
  reset?: string | false | null;
  children: ComponentChildren;
}

/** One setting, saved on its own. */
export function Setting({
  name,
  title,
  help,
  save,
  read = ({ text }) => text("value") || null,
  reset,
  children,
}: Props): VNode {
  // Once saved, the fields start afresh from the stored value, which may have been tidied or masked.
  const [saves, setSaves] = useState(0);
  const store = (value: unknown) => save(name, value).then(() => setSaves(saves + 1));
  const askToReset = (action: string) =>
    askFirst({
      title: `${title}: ${action.toLowerCase()}?`,
      effect: "The saved value is deleted.",
      action,
      run: () => store(null),
    });
  const others = reset && (
    <Button kind="quiet" onClick={() => askToReset(reset)}>
      {reset}
    </Button>
  );
  return (
    <section class="setting" aria-label={title}>
      <div>
        <h2>{title}</h2>
        <p class="muted">{help}</p>
      </div>
      <Form action="Save" kind="plain" submit={(entries) => store(read(entries))} others={others}>
        <div class="form" key={saves}>
          {children}
        </div>
      </Form>
    </section>
  );
}
