import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { api, withQuery } from "../../api/client.ts";
import type { Added, Channel } from "../../api/types.ts";
import { Input, More } from "../../components/fields.tsx";
import { type Entries, Form } from "../../components/form.tsx";
import { Card } from "../../components/layout.tsx";
import { ListInput, listOf } from "../../components/list-input.tsx";
import { Empty } from "../../components/states.tsx";
import { toast } from "../../components/toast.tsx";
import { go } from "../../state/route.ts";
import { count } from "../../text/numbers.ts";
import { CadenceField, ChannelsField, PurposeField, TagsField } from "../domain/fields.tsx";
import { DryRun } from "./dry-run.tsx";

/** A dry run, with the very request that it tried. */
interface Trial {
  url: string;
  list: Blob;
  outcome: Added;
}

function urlOf({ text, ticked }: Entries): string {
  const given = ["purpose", "tags", "cadenceMinutes", "column", "encoding"].map((name) => [name, text(name) || null]);
  return withQuery("/domains/import", { ...Object.fromEntries(given), channels: ticked("channels").join() });
}

async function commit({ url, list }: Trial) {
  const { accepted } = await api.post<Added>(url, list);
  toast(`${count(accepted.length, "name")} added. First checks begin with the next run.`);
  go("#/domains?sort=added&order=desc");
}

export function ImportList({ channels }: { channels: Channel[] }): VNode {
  const [file, setFile] = useState<File | null>(null);
  const [trial, setTrial] = useState<Trial | null>(null);
  const edits = useRef(0);

  function forget() {
    edits.current++;
    setTrial(null);
  }
  function chooseFile(chosen: File | null) {
    setFile(chosen);
    forget();
  }
  async function preview(entries: Entries) {
    const [url, list, before] = [urlOf(entries), listOf(entries, file), edits.current];
    const outcome = await api.post<Added>(withQuery(url, { dryRun: true }), list);
    if (edits.current === before) setTrial({ url, list, outcome });
  }

  return (
    <div class="columns">
      <Card>
        <Form action="Preview" kind={trial ? "plain" : "primary"} submit={preview} onEdit={forget}>
          <ListInput
            label="Names"
            placeholder={"example.com\nhxxps://login.example[.]net/path\nbücher.example.org"}
            help="A plain list, CSV or JSON, up to 8 MB. A row's own settings win over those below."
            file={file}
            setFile={chooseFile}
          />
          <PurposeField />
          <ChannelsField channels={channels} />
          <div class="pair">
            <TagsField />
            <CadenceField />
          </div>
          <More label="If the file is misread">
            <div class="pair">
              <Input label="Column of names" name="column" help="Its heading, or its number from 1." />
              <Input label="Encoding" name="encoding" help="Such as windows-1252." />
            </div>
          </More>
        </Form>
      </Card>
      <Card title="Dry run">
        {trial ? (
          <DryRun of={trial.outcome} commit={() => commit(trial)} />
        ) : (
          <Empty icon="upload" title="Nothing is added until you have seen it">
            The preview shows what would be added, what would not, and what it does to the budget.
          </Empty>
        )}
      </Card>
    </div>
  );
}
