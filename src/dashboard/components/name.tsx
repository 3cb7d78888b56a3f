import type { VNode } from "preact";
import { linkToDomain } from "../state/route.ts";

interface Props {
  of: { fqdn: string; unicode?: string };
  /** Links to its page here. A watched name may be hostile, so nothing ever links to its site. */
  linked?: boolean;
}

/** An IDN is shown in both forms, because its Unicode form may be made to pass for another name. */
export function Name({ of: { fqdn, unicode = fqdn }, linked }: Props): VNode {
  const shown = <bdi>{unicode}</bdi>;
  return (
    <span class="name">
      {linked ? <a href={linkToDomain(fqdn)}>{shown}</a> : shown}
      {unicode !== fqdn && (
        <>
          {" "}
          <code>{fqdn}</code>
        </>
      )}
    </span>
  );
}
