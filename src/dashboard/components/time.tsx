import type { VNode } from "preact";
import type { DropWindow } from "../api/types.ts";
import { clock } from "../state/clock.ts";
import { zone } from "../state/preferences.ts";
import { countdown, formatTime, relative, type TimeStyle } from "../text/time.ts";

interface Props {
  at: string | null;
  as?: TimeStyle | "relative";
  /** What to say when there is no time. */
  otherwise?: string;
}

/** A time in the zone that the user chose, with both the local time and UTC in its tooltip. */
export function Time({ at, as = "relative", otherwise = "Never" }: Props): VNode {
  const [now, chosen] = [clock.use(), zone.use()];
  if (!at) return <span class="muted">{otherwise}</span>;
  const both = new Set([formatTime(at, "moment", "local"), formatTime(at, "moment", "utc")]);
  return (
    <time dateTime={at} title={[...both].join("\n")}>
      {as === "relative" ? relative(at, now) : formatTime(at, as, chosen)}
    </time>
  );
}

export function DateAndDistance({ at }: { at: string }): VNode {
  return (
    <>
      <Time at={at} as="date" />{" "}
      <span class="muted">
        (<Time at={at} />)
      </span>
    </>
  );
}

/** How long until a drop window opens. */
export function Countdown({ to }: { to: DropWindow }): VNode {
  const now = clock.use();
  const left = Date.parse(to.earliest) - now;
  if (left > 0) return <>in {countdown(left)}</>;
  return <>{now > Date.parse(to.latest) ? "overdue" : "any time now"}</>;
}
