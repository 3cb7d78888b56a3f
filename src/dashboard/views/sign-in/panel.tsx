import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Brand } from "../../components/icon.tsx";

export const SIGN_IN_TITLE = "sign-in-title";

export function Panel({ title, lead, children }: { title: string; lead: string; children: ComponentChildren }): VNode {
  const card = useRef<HTMLDivElement>(null);
  useLayoutEffect(
    () => [...(card.current?.querySelectorAll("input") ?? [])].find(({ value }) => !value)?.focus(),
    [lead],
  );
  return (
    <div class="panel">
      <Brand />
      <div class="card form" ref={card}>
        <div>
          <h1 id={SIGN_IN_TITLE}>{title}</h1>
          <p class="lead">{lead}</p>
        </div>
        {children}
      </div>
    </div>
  );
}
