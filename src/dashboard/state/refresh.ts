import { useEffect, useRef } from "preact/hooks";
import { MINUTE } from "../text/time.ts";
import { lapse } from "./session.ts";

/**
 * Calls `refresh` at intervals while the page is visible, and on coming back if one was missed.
 * Every call costs D1 rows all day long, so it must never be given a query that scans a table.
 */
export function useRefresh(refresh: (() => unknown) | null, every: number = MINUTE): void {
  const latest = useRef(refresh);
  latest.current = refresh;
  useEffect(() => {
    let isDue = false;
    function catchUp() {
      if (!isDue || document.hidden || lapse.get()) return;
      isDue = false;
      latest.current?.();
    }
    const timer = setInterval(() => {
      isDue = true;
      catchUp();
    }, every);
    document.addEventListener("visibilitychange", catchUp);
    return () => {
      clearInterval(timer);
      document.removeEventListener("visibilitychange", catchUp);
    };
  }, [every]);
}
