export function number(value: number): string {
  return value.toLocaleString("en", { maximumFractionDigits: 2 });
}

export function count(value: number, one: string, many: string = `${one}s`): string {
  return `${number(value)} ${value === 1 ? one : many}`;
}

/** A share from 0 to 1 as a CSS length. */
export function percent(share: number): string {
  return `${(100 * Math.min(1, Math.max(0, share))).toFixed(2)}%`;
}
