// Measures the Worker's isolate through V8's inspector. Locally the runner shares that isolate; D1 and KV do not.
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { LOOPBACK } from "../local/port.ts";

export interface Inspector extends Disposable {
  /** Milliseconds that the isolate spent running JavaScript or collecting garbage during `work`. */
  cpuOf(work: () => Promise<unknown>): Promise<number>;
  /** The most bytes that were live, on the heap and in buffers, at any pause in `work`. */
  peakHeapOf(work: () => Promise<unknown>): Promise<number>;
}

interface Profile {
  nodes: { id: number; callFrame: { functionName: string } }[];
  samples: number[];
  timeDeltas: number[];
}

const SAMPLE_MICROSECONDS = 100;
const LONGEST_SAMPLE = 3 * SAMPLE_MICROSECONDS;

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, LOOPBACK);
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

export async function connectInspector(port: number): Promise<Inspector> {
  const socket = new WebSocket(`ws://${LOOPBACK}:${port}/core:user:dropwatch`);
  await new Promise((resolve, reject) => {
    socket.addEventListener("open", resolve);
    socket.addEventListener("error", () => reject(new Error("workerd's inspector could not be reached.")));
  });
  const waiting = new Map<number, PromiseWithResolvers<never>>();
  socket.addEventListener("message", ({ data }) => {
    const { id, result, error } = JSON.parse(String(data));
    if (error) waiting.get(id)?.reject(new Error(error.message));
    else waiting.get(id)?.resolve(result);
    waiting.delete(id);
  });

  let lastId = 0;
  function call<Result>(method: string, params: object = {}): Promise<Result> {
    const reply = Promise.withResolvers<never>();
    waiting.set(++lastId, reply);
    socket.send(JSON.stringify({ id: lastId, method, params }));
    return reply.promise;
  }

  await call("Profiler.enable");
  await call("Profiler.setSamplingInterval", { interval: SAMPLE_MICROSECONDS });
  return {
    [Symbol.dispose]: () => socket.close(),
    async cpuOf(work) {
      await call("Profiler.start");
      await work();
      const { profile } = await call<{ profile: Profile }>("Profiler.stop");
      return busyMs(profile);
    },
    async peakHeapOf(work) {
      let [peak, isWorking] = [0, true];
      const finished = work().finally(() => {
        isWorking = false;
      });
      while (isWorking) {
        // The collection waits for the isolate's next turn, which never comes once the work is over.
        await Promise.race([call("HeapProfiler.collectGarbage"), finished]);
        if (!isWorking) break;
        const { usedSize = 0, backingStorageSize = 0 } = await call<Record<string, number>>("Runtime.getHeapUsage");
        peak = Math.max(peak, usedSize + backingStorageSize);
      }
      await finished;
      return peak || Number.NaN;
    },
  };
}

/** The sampler rests while the isolate waits, so the sample after a long gap does not stand for all of the gap. */
function busyMs({ nodes, samples, timeDeltas }: Profile): number {
  const idle = nodes.find(({ callFrame }) => callFrame.functionName === "(idle)")?.id;
  const spanOf = (node: number, index: number) =>
    node === idle ? 0 : Math.min(timeDeltas[index] ?? 0, LONGEST_SAMPLE);
  return samples.map(spanOf).reduce((total, span) => total + span, 0) / 1000;
}
