import type { ComponentChildren, VNode } from "preact";
import type { Channel, Page } from "../../api/types.ts";
import { Button, LinkButton } from "../../components/button.tsx";
import { Icon } from "../../components/icon.tsx";
import { Card } from "../../components/layout.tsx";
import { Empty, Loaded } from "../../components/states.tsx";
import { useLoad } from "../../state/load.ts";
import { useIsAdmin } from "../../state/session.ts";
import { editChannel, testChannel } from "../channels/actions.tsx";

/** What an empty deployment shows in place of the overview. */
export function FirstSteps(): VNode {
  const channels = useLoad<Page<Channel>>("/channels");
  if (!useIsAdmin()) {
    return (
      <Card>
        <Empty icon="globe" title="Nothing is watched yet">
          Names appear here once an admin has added them.
        </Empty>
      </Card>
    );
  }
  return (
    <Card
      title="Three steps to your first alert"
      lead="Make sure that an alert can reach you before you rely on one."
      flush
    >
      <Loaded from={channels}>{({ items }) => <Steps channels={items} changed={channels.reload} />}</Loaded>
    </Card>
  );
}

function Steps({ channels, changed }: { channels: Channel[]; changed(): Promise<void> }) {
  const newest = channels.toSorted((a, b) => a.createdAt.localeCompare(b.createdAt)).at(-1);
  const isTested = channels.some(({ lastResult }) => lastResult?.ok);
  return (
    <ol class="list wrapping steps">
      <Step
        title="Add a channel"
        text="Email, Teams, Slack, a webhook, or wherever else alerts should go."
        done={!!newest}
      >
        <Button kind={newest ? undefined : "primary"} onClick={() => editChannel(null, changed)}>
          {newest ? "Add another" : "Add a channel"}
        </Button>
      </Step>
      <Step
        title="Test it"
        text={newest?.lastResult?.error ?? "Send a message, and see that it arrives."}
        done={isTested}
      >
        {newest?.lastResult?.error && <Button onClick={() => editChannel(newest, changed)}>Edit the channel</Button>}
        <Button
          kind={newest && !isTested ? "primary" : undefined}
          disabled={!newest}
          onClick={() => newest && testChannel(newest, changed)}
        >
          Send a test
        </Button>
      </Step>
      <Step title="Add names" text="Names you want when they drop, and names of your own to keep healthy." done={false}>
        <LinkButton kind={isTested ? "primary" : undefined} href="#/add">
          Add names
        </LinkButton>
      </Step>
    </ol>
  );
}

function Step({
  title,
  text,
  done,
  children,
}: {
  title: string;
  text: string;
  done: boolean;
  children: ComponentChildren;
}) {
  return (
    <li class={done ? "done" : undefined}>
      <span class="step-mark">{done && <Icon name="check" />}</span>
      <div class="grow">
        <strong>
          {title}
          {done && <span class="unseen"> (done)</span>}
        </strong>
        <p class="muted">{text}</p>
      </div>
      {children}
    </li>
  );
}
