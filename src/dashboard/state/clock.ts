import { createStore } from "./store.ts";

const TICK = 20_000;

let offset = 0;

/** The server's time. A countdown must not depend on the browser's clock being right. */
export const clock = createStore(Date.now());

const tick = () => clock.set(Date.now() + offset);
setInterval(() => document.hidden || tick(), TICK);
document.addEventListener("visibilitychange", tick);

export function setClock(serverTime: string): void {
  offset = Date.parse(serverTime) - Date.now();
  tick();
}
