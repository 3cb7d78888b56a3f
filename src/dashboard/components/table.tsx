import type { ComponentChildren, VNode } from "preact";
import type { Selection } from "../state/selection.ts";

export interface Column<Row> {
  title: string;
  /** In place of the title, in the header only. */
  head?: ComponentChildren;
  sorted?: "ascending" | "descending";
  /**
   * On a phone `main` leads its row, and `wide` takes a line of its own.
   * As the window narrows, `minor` is left out first, and then `extra`.
   */
  kind?: "main" | "wide" | "minor" | "extra" | "actions";
  cell(row: Row): ComponentChildren;
}

interface Props<Row> {
  label: string;
  rows: Row[];
  keyOf(row: Row): string;
  columns: (Column<Row> | false)[];
  /** Gives each row a checkbox, which chooses its key. */
  selection?: Selection;
  /** It has so few columns that it stays a table on a narrow screen. */
  slim?: boolean;
}

/** On a narrow screen each row becomes a small block of labelled values. */
export function Table<Row>({ label, rows, keyOf, columns, selection, slim }: Props<Row>): VNode {
  const shown = columns.filter((column) => column !== false);
  return (
    <table class={`table ${slim ? "" : "folding"} ${selection ? "selectable" : ""}`} aria-label={label}>
      <thead>
        <tr>
          {selection && (
            <th class="choose">
              <Choose names={rows.map(keyOf)} label="all shown" selection={selection} />
            </th>
          )}
          {shown.map(({ title, head, kind, sorted }) => (
            <th key={title} class={kind} aria-sort={sorted}>
              {head ?? <span class={kind === "actions" ? "unseen" : "title"}>{title}</span>}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={keyOf(row)}>
            {selection && (
              <td class="choose">
                <Choose names={[keyOf(row)]} label={keyOf(row)} selection={selection} />
              </td>
            )}
            {shown.map(({ title, kind, cell }) => (
              <td key={title} class={kind} data-title={title}>
                {kind === "actions" ? <div class="row">{cell(row)}</div> : cell(row)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Choose({ names, label, selection }: { names: string[]; label: string; selection: Selection }) {
  const chosen = names.filter((name) => selection.names.has(name)).length;
  return (
    <input
      type="checkbox"
      aria-label={`Select ${label}`}
      checked={chosen > 0 && chosen === names.length}
      indeterminate={chosen > 0 && chosen < names.length}
      onChange={({ currentTarget }) => selection.choose(names, currentTarget.checked)}
    />
  );
}
