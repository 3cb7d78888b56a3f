import type { VNode } from "preact";
import type { Budget } from "../api/types.ts";
import { number, percent } from "../text/numbers.ts";

interface Props {
  label: string;
  value: number;
  of: number;
  /** Progress is not in trouble when it nears its end. */
  isProgress?: boolean;
}

export function Meter({ label, value, of, isProgress }: Props): VNode {
  const share = of ? value / of : 0;
  const tone = isProgress || share < 0.85 ? "info" : share > 1 ? "bad" : "warn";
  return (
    <div class={`meter ${tone}`}>
      <p>
        <span>{label}</span>
        <span>
          <strong>{number(value)}</strong> of {number(of)}
        </span>
      </p>
      <div class="track">
        <i style={{ width: percent(share) }} />
      </div>
    </div>
  );
}

export function BudgetMeter({ budget, label = "Look-ups a minute" }: { budget: Budget; label?: string }): VNode {
  return <Meter label={label} value={budget.neededPerMinute} of={budget.capacityPerMinute} />;
}
