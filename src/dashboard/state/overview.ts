import { api, refusalOf } from "../api/client.ts";
import type { Overview } from "../api/types.ts";
import { setClock } from "./clock.ts";
import type { Loading } from "./load.ts";
import { createStore } from "./store.ts";

/** Shared, because every view shows the state of the runs and takes its time from here. */
export const overview = createStore<Loading<Overview>>({ data: null, error: null, isStale: false, reload });

let latestTurn = 0;

async function reload(): Promise<void> {
  const turn = ++latestTurn;
  try {
    const data = await api.get<Overview>("/overview");
    if (turn !== latestTurn) return;
    setClock(data.now);
    overview.set({ ...overview.get(), data, error: null });
  } catch (error) {
    if (turn === latestTurn) overview.set({ ...overview.get(), error: refusalOf(error) });
  }
}

export { reload as reloadOverview };

export async function setPausedAll(paused: boolean): Promise<void> {
  await api.post(paused ? "/domains/pause-all" : "/domains/resume-all");
  await reload();
}
