/**
 * Reads a stream to its end, or until `isComplete` accepts what has come. Gives `null` past `maxBytes`.
 * The stream is cancelled in every case, which frees its connection.
 */
export async function readCapped(
  stream: ReadableStream<Uint8Array>,
  maxBytes: number,
  { signal, isComplete }: { signal?: AbortSignal; isComplete?: (bytes: Uint8Array) => boolean } = {},
): Promise<Uint8Array | null> {
  const reader = stream.getReader();
  const cancel = () => void reader.cancel().catch(() => {});
  signal?.addEventListener("abort", cancel);
  let buffer = new Uint8Array(0);
  let length = 0;
  try {
    while (!signal?.aborted) {
      const { done, value } = await reader.read();
      if (done) break;
      if (length + value.length > maxBytes) return null;
      if (length + value.length > buffer.length) {
        const larger = new Uint8Array(Math.min(maxBytes, Math.max(length + value.length, buffer.length * 2)));
        larger.set(buffer);
        buffer = larger;
      }
      buffer.set(value, length);
      length += value.length;
      if (isComplete?.(buffer.subarray(0, length))) break;
    }
    return buffer.subarray(0, length);
  } finally {
    cancel();
  }
}
