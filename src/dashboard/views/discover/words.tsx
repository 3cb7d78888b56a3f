import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, withQuery } from "../../api/client.ts";
import type { WordNames } from "../../api/types.ts";
import { Input, More } from "../../components/fields.tsx";
import { type Entries, Form } from "../../components/form.tsx";
import { Card } from "../../components/layout.tsx";
import { ListInput, listOf } from "../../components/list-input.tsx";
import { count } from "../../text/numbers.ts";
import { Lines, rejectionText } from "../add/dry-run.tsx";
import { Results } from "./results.tsx";
import { useSearch } from "./search.ts";

export function BulkSearch(): VNode {
  const [file, setFile] = useState<File | null>(null);
  const [made, setMade] = useState<WordNames | null>(null);
  const search = useSearch();

  async function find(entries: Entries) {
    const { text, list } = entries;
    // The empty affix keeps each word as it is, too.
    const affixes = (name: string) => ["", ...list(name)].join();
    const query = {
      tlds: list("tlds").join(),
      prefixes: affixes("prefixes"),
      suffixes: affixes("suffixes"),
      top: text("top") || null,
      rankColumn: text("rankColumn") || null,
    };
    const words = await api.post<WordNames>(withQuery("/search/names", query), listOf(entries, file));
    setMade(words);
    search.clear();
    search.run((ask) => ask({ label: "Asking DNS, then the registries", names: words.names }));
  }

  return (
    <>
      <Card>
        <Form action="Search" submit={find}>
          <div class="columns">
            <ListInput
              label="Words or names"
              placeholder={"harbour\nlantern\nexample.org"}
              help="One to a line, or a CSV. A search takes up to 10,000 names."
              file={file}
              setFile={setFile}
            />
            <div class="form">
              <Input label="TLDs" name="tlds" initial="com" help="Separated by commas." />
              <div class="pair">
                <Input label="Prefixes" name="prefixes" placeholder="get, try" />
                <Input label="Suffixes" name="suffixes" placeholder="hq, app" />
              </div>
              <More label="For a ranked list">
                <div class="pair">
                  <Input label="Only the top" name="top" type="number" min={1} />
                  <Input label="Rank column" name="rankColumn" />
                </div>
              </More>
            </div>
          </div>
        </Form>
      </Card>
      {made && (
        <>
          <Lines
            label={`${count(made.rejected.length, "entry", "entries")} left out`}
            lines={made.rejected.map(rejectionText)}
          />
          <Results key={made} candidates={made.names.map((fqdn) => ({ fqdn }))} search={search} />
        </>
      )}
    </>
  );
}
