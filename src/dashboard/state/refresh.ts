import { useEffect, useRef } from "preact/hooks";
import { MINUTE } from "../text/time.ts";
import { overview } from "./overview.ts";
import { lapse } from "./session.ts";

/** Most replies read every channel. For each so many of them, one more interval passes between refreshes. */
const CHANNELS_AN_INTERVAL = 60;

/**
 * Calls `refresh` at intervals while the page is visible, and on coming back if one was missed.
 * Every call costs D1 rows all day long, so it must never be given a query that scans a table.
 */
export function useRefresh(refresh: (() => unknown) | null, every: number = MINUTE): void {
  const latest = useRef(refresh);
  latest.current = refresh;
  useEffect(() => {
    let intervals = 0;
    function catchUp() {
      const isDue = intervals * CHANNELS_AN_INTERVAL > (overview.get().data?.counts.channels ?? 0);
      if (!isDue || document.hidden || lapse.get()) return;
      intervals = 0;
      latest.current?.();
    }
    const timer = setInterval(() => {
      intervals++;
      catchUp();
    }, every);
    document.addEventListener("visibilitychange", catchUp);
    return () => {
      clearInterval(timer);
      document.removeEventListener("visibilitychange", catchUp);
    };
  }, [every]);
}
