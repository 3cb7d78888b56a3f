import type { VNode } from "preact";
import type { Domain, Lookup, Status } from "../api/types.ts";
import { STATUS_NAMES, type Tone } from "../text/words.ts";
import { Badge } from "./badge.tsx";
import type { IconName } from "./icon.tsx";

const LOOKS: Record<Status, [Tone, IconName]> = {
  registered: ["neutral", "lock"],
  redemptionPeriod: ["warn", "hourglass"],
  pendingDelete: ["bad", "drop"],
  available: ["good", "good"],
  reserved: ["neutral", "barred"],
  unknown: ["neutral", "clock"],
};

function StatusBadge({ status }: { status: Status }): VNode {
  const [tone, icon] = LOOKS[status];
  return (
    <Badge tone={tone} icon={icon} tentative={status === "unknown"}>
      {STATUS_NAMES[status]}
    </Badge>
  );
}

function CouldNotCheck({ why }: { why: string | null }) {
  return (
    <Badge tone="warn" icon="question" tentative title={why ?? undefined}>
      Could not check
    </Badge>
  );
}

/** The settled status, and beside it whatever casts doubt on that. */
export function DomainStatus({ of }: { of: Domain }): VNode {
  const { status, unconfirmed, lastError, paused, provider, eppStatuses } = of;
  const isExplained = status === "unknown" && (unconfirmed || lastError || provider);
  return (
    <span class="badges">
      {!isExplained && <StatusBadge status={status} />}
      {provider && <Badge icon="pulse">Health only</Badge>}
      {status === "registered" && eppStatuses.some((each) => each.endsWith(" hold")) && (
        <Badge tone="warn">On hold</Badge>
      )}
      {status === "registered" && of.forecast && <Badge tone="warn">Expired</Badge>}
      {unconfirmed && (
        <Badge tone="info" icon="refresh" tentative>
          {STATUS_NAMES[unconfirmed]}? Seen once, confirming
        </Badge>
      )}
      {lastError && <CouldNotCheck why={lastError} />}
      {paused && <Badge icon="pause">Paused</Badge>}
    </span>
  );
}

export function LookupStatus({ of: { status, reason, message, verified } }: { of: Lookup }): VNode {
  if (status === "indeterminate" && reason !== "notDelegated") return <CouldNotCheck why={message} />;
  if (status !== "indeterminate" && verified) return <StatusBadge status={status} />;
  const isTaken = status !== "indeterminate";
  return (
    <Badge icon={isTaken ? "lock" : "question"} tentative={!isTaken} title={message ?? undefined}>
      {isTaken ? "Taken, seen in DNS" : "Not in DNS, unverified"}
    </Badge>
  );
}
