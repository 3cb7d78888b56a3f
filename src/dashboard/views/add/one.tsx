import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { api, path, withQuery } from "../../api/client.ts";
import type { Channel, Domain, DomainPage, Inspection, Lookup } from "../../api/types.ts";
import { Button, LinkButton } from "../../components/button.tsx";
import { Input } from "../../components/fields.tsx";
import { type Entries, Form } from "../../components/form.tsx";
import { Card } from "../../components/layout.tsx";
import { Empty, Loaded, Notice } from "../../components/states.tsx";
import { toast } from "../../components/toast.tsx";
import { useLoad } from "../../state/load.ts";
import { go, linkToDomain, route } from "../../state/route.ts";
import { CadenceField, ChannelsField, cadenceOf, PurposeField, TagsField } from "../domain/fields.tsx";
import { LiveParts, LookupFacts } from "../facts/inspection.tsx";

const TYPING_PAUSE = 600;

async function add({ text, list, ticked }: Entries) {
  const { fqdn } = await api.post<Domain>("/domains", {
    fqdn: text("fqdn"),
    purpose: text("purpose"),
    label: text("label"),
    tags: list("tags"),
    channels: ticked("channels"),
    cadenceMinutes: cadenceOf(text("cadenceMinutes")),
  });
  toast(`${fqdn} was added. Its first check comes with the next run.`);
  go(linkToDomain(fqdn));
}

export function AddOne({ channels }: { channels: Channel[] }): VNode {
  const given = route.get().query.name ?? "";
  const [typed, setTyped] = useState(given);
  const [settled, setSettled] = useState(given);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(typed.trim()), TYPING_PAUSE);
    return () => clearTimeout(timer);
  }, [typed]);

  return (
    <div class="columns">
      <Card>
        <Form action="Add to the watchlist" submit={add}>
          <Input
            label="Domain name"
            name="fqdn"
            initial={given}
            placeholder="example.com"
            help="A URL, a defanged name or Unicode will do."
            autocapitalize="none"
            required
            onInput={(event) => setTyped(event.currentTarget.value)}
          />
          <PurposeField />
          <div class="pair">
            <Input label="Label" name="label" maxLength={200} help="Why it matters. Shown in alerts." />
            <TagsField />
          </div>
          <ChannelsField channels={channels} />
          <CadenceField />
        </Form>
      </Card>
      {/[.。].*\S{2}/.test(settled) ? (
        <Preview key={settled} name={settled} />
      ) : (
        <Card title="What we find">
          <Empty icon="search" title="Type a name">
            Its registry's answer appears here before you add it.
          </Empty>
        </Card>
      )}
    </div>
  );
}

/** Only the registry is asked as the user types: a half-typed name's site is a stranger's. */
function Preview({ name }: { name: string }) {
  const lookup = useLoad<Lookup>(path`/lookup/${name}`);
  const fqdn = lookup.data?.fqdn;
  const watched = useLoad<DomainPage>(fqdn ? withQuery("/domains", { names: fqdn }) : null).data?.items[0];
  const [inspection, setInspection] = useState<Inspection | null>(null);
  const deeper = lookup.data && lookup.data.status !== "available" && !inspection && (
    <Button onClick={async () => setInspection(await api.get<Inspection>(path`/inspect/${name}`))}>
      Check site and mail too
    </Button>
  );
  return (
    <div class="stack" aria-live="polite">
      {watched && (
        <Notice tone="info" action={<LinkButton href={linkToDomain(watched.fqdn)}>Open it</LinkButton>}>
          {watched.fqdn} is on the watchlist already.
        </Notice>
      )}
      <Card title="What we find" actions={deeper}>
        {lookup.error?.status === 400 ? (
          <Notice tone="warn">{lookup.error.message}</Notice>
        ) : (
          <Loaded from={lookup}>{(found) => <LookupFacts of={found} />}</Loaded>
        )}
      </Card>
      {inspection && <LiveParts of={inspection} />}
    </div>
  );
}
