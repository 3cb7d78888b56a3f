import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, path, withQuery } from "../../api/client.ts";
import type { Lookalikes } from "../../api/types.ts";
import { Input, Select } from "../../components/fields.tsx";
import { type Entries, Form } from "../../components/form.tsx";
import { Card } from "../../components/layout.tsx";
import { Empty } from "../../components/states.tsx";
import { Results } from "./results.tsx";
import { useSearch } from "./search.ts";

export function FindLookalikes(): VNode {
  const [found, setFound] = useState<Lookalikes | null>(null);
  const search = useSearch();

  // DNS is quick and has no pace to keep, so it goes first. The registries are asked only if the user wants that.
  async function find({ text }: Entries) {
    const lookalikes = await api.get<Lookalikes>(
      withQuery(path`/lookalikes/${text("name")}`, { limit: text("limit") || null }),
    );
    setFound(lookalikes);
    search.clear();
    search.run(async (ask) => {
      const answers = await ask({
        label: "Asking DNS",
        names: lookalikes.items.map(({ fqdn }) => fqdn),
        dnsOnly: true,
      });
      const taken = answers.filter(({ status }) => status === "registered").map(({ fqdn }) => fqdn);
      await ask({ label: "Looking for sites and mail", names: taken, dnsOnly: true, mail: true });
    });
  }

  return (
    <>
      <Card>
        <Form action="Find lookalikes" submit={find} inline>
          <Input label="Your domain" name="name" placeholder="example.com" autocapitalize="none" required />
          <Select
            label="How many"
            name="limit"
            initial="200"
            choices={Object.entries({
              50: "The likeliest 50",
              200: "The likeliest 200",
              500: "The likeliest 500",
              "": "All",
            })}
          />
        </Form>
      </Card>
      {found ? (
        <Results key={found.name} candidates={found.items} search={search} areLookalikes />
      ) : (
        <Empty icon="search" title="Find names that could pass for yours">
          Typos, swapped letters, other alphabets and other TLDs, with which of them are taken and which can take mail.
        </Empty>
      )}
    </>
  );
}
