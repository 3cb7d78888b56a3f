import { hasStatusLine, note, setStatus } from "./terminal.ts";
import { number } from "./text.ts";

export interface Progress extends Disposable {
  show(done: number, remark?: string): void;
}

const BAR_WIDTH = 24;
const LOG_EVERY_MS = 10_000;

/** A bar on a terminal. In a log it is a line now and then, and one for each remark. */
export function startProgress(total: number): Progress {
  let loggedAt = Date.now();

  function show(done: number, remark?: string): void {
    const text = `${number(done)} of ${number(total)}${remark ? `, ${remark}` : ""}`;
    if (hasStatusLine()) {
      setStatus(`${"█".repeat((BAR_WIDTH * done) / (total || 1)).padEnd(BAR_WIDTH, "░")} ${text}`);
    } else if (remark || Date.now() - loggedAt >= LOG_EVERY_MS) {
      loggedAt = Date.now();
      note(text);
    }
  }

  show(0);
  return { show, [Symbol.dispose]: () => void (hasStatusLine() && setStatus("")) };
}
