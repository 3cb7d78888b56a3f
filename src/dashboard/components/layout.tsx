import type { ComponentChildren, VNode } from "preact";
import { useEffect } from "preact/hooks";

interface Framed {
  title: string;
  lead?: ComponentChildren;
  actions?: ComponentChildren;
  children?: ComponentChildren;
}

export function View({ title, heading, lead, actions, children }: Framed & { heading?: ComponentChildren }): VNode {
  useEffect(() => {
    document.title = `${title} · Dropwatch`;
  }, [title]);
  return (
    <div class="stack">
      <header class="view-head">
        <div>
          <h1>{heading ?? title}</h1>
          {lead && <div class="lead">{lead}</div>}
        </div>
        {actions && <div class="row">{actions}</div>}
      </header>
      {children}
    </div>
  );
}

/** `flush` lets a table or list run from edge to edge. */
export function Card({ title, lead, actions, flush, children }: Partial<Framed> & { flush?: boolean }): VNode {
  return (
    <section class="card">
      {title && (
        <header>
          <div>
            <h2>{title}</h2>
            {lead && <p class="lead">{lead}</p>}
          </div>
          {actions && <div class="row">{actions}</div>}
        </header>
      )}
      <div class={flush ? "flush" : "card-body"}>{children}</div>
    </section>
  );
}

/** Terms and their values. A term whose value is `null` or `false` is left out. */
export function Facts({ of }: { of: Record<string, ComponentChildren> }): VNode {
  return (
    <dl class="facts">
      {Object.entries(of).map(
        ([term, value]) =>
          value != null &&
          value !== false && (
            <div key={term}>
              <dt>{term}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

/** Records, one to a line. `null` means that they have not been read, which is not the same as none. */
export function Records({ of }: { of: string[] | null | undefined }): VNode {
  if (!of?.length) return <span class="muted">{of ? "None" : "Not read yet"}</span>;
  return <code class="records">{of.join("\n")}</code>;
}
