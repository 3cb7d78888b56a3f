import type { VNode } from "preact";
import type { Overview } from "../../api/types.ts";
import { Button, LinkButton } from "../../components/button.tsx";
import { Notice } from "../../components/states.tsx";
import { setPausedAll } from "../../state/overview.ts";
import { useIsAdmin } from "../../state/session.ts";

type Warning = Overview["warnings"][number];

/** `bad` is whatever can lose an alert. */
const KINDS: Record<Warning["kind"], [tone: "warn" | "bad", link?: string, words?: string]> = {
  cron: ["bad"],
  paused: ["warn"],
  channel: ["bad", "#/channels", "See channels"],
  deliveries: ["bad", "#/channels/deliveries?state=failed", "See them"],
  registry: ["warn"],
  noChannel: ["bad", "#/domains?problem=noChannel", "See which"],
  checkFailing: ["warn", "#/domains?problem=checkFailing", "See which"],
  budget: ["warn", "#/settings/budget", "See the budget"],
};

/** What is wrong with Dropwatch itself. */
export function Warnings({ of }: { of: Warning[] }): VNode | null {
  const isAdmin = useIsAdmin();
  if (of.length === 0) return null;
  const resume = isAdmin && (
    <Button icon="play" onClick={() => setPausedAll(false)}>
      Resume
    </Button>
  );
  return (
    <div class="stack tight">
      {of.map(({ kind, subject, message }) => {
        const [tone, link, words] = KINDS[kind];
        const action = link ? <LinkButton href={link}>{words}</LinkButton> : kind === "paused" && resume;
        return (
          <Notice key={`${kind} ${subject}`} tone={tone} action={action}>
            {message}
          </Notice>
        );
      })}
    </div>
  );
}
