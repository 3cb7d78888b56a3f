/** One line of the report. It has `holds` if it has a target. */
export interface Figure {
  name: string;
  value: string;
  target?: string;
  holds?: boolean;
}

export const shown = (value: number): string =>
  value.toLocaleString("en", { maximumFractionDigits: value < 100 ? 1 : 0 });

export function atMost(name: string, value: number, limit: number, unit: string = ""): Figure {
  return { name, value: shown(value) + unit, target: `at most ${shown(limit)}${unit}`, holds: value <= limit };
}

export function atLeast(name: string, value: number, limit: number, unit: string = ""): Figure {
  return { name, value: shown(value) + unit, target: `at least ${shown(limit)}${unit}`, holds: value >= limit };
}

/** By nearest rank. With no values it is NaN, which meets no target. */
export function percentile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1] ?? Number.NaN;
}

export function total<Key extends string>(rows: Record<Key, number>[], key: Key): number {
  return rows.reduce((sum, row) => sum + row[key], 0);
}

export function formatFigures(figures: Figure[]): string {
  const width = (key: "name" | "value") => Math.max(...figures.map((figure) => figure[key].length));
  const markOf = ({ holds }: Figure) => (holds === undefined ? "    " : holds ? "ok  " : "MISS");
  const lineOf = (figure: Figure) => [
    markOf(figure),
    figure.name.padEnd(width("name")),
    figure.value.padStart(width("value")),
    figure.target ?? "",
  ];
  return figures.map((figure) => lineOf(figure).join("  ").trimEnd()).join("\n");
}
