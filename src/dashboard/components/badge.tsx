import type { ComponentChildren, VNode } from "preact";
import { linkTo } from "../state/route.ts";
import type { Tone } from "../text/words.ts";
import { Icon, type IconName } from "./icon.tsx";

interface Props {
  tone?: Tone;
  icon?: IconName;
  /** Drawn in outline: the fact is not settled. */
  tentative?: boolean;
  title?: string;
  children: ComponentChildren;
}

export function Badge({ tone = "neutral", icon, tentative, title, children }: Props): VNode {
  return (
    <span class={`badge ${tone} ${tentative ? "tentative" : ""}`} title={title}>
      {icon && <Icon name={icon} />}
      <span>{children}</span>
    </span>
  );
}

export function Tags({ tags }: { tags: string[] }): VNode {
  return (
    <>
      {tags.map((tag) => (
        <a key={tag} class="tag" href={linkTo("/domains", { tag })}>
          {tag}
        </a>
      ))}
    </>
  );
}
