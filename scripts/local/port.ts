import { once } from "node:events";
import { createServer } from "node:net";

export const LOOPBACK = "127.0.0.1";

/** Fails at once, and in plain words, where workerd would fail after the build. */
export async function assertPortFree(port: number): Promise<void> {
  const server = createServer().listen(port, LOOPBACK);
  try {
    await once(server, "listening");
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === "EADDRINUSE" ? "is already in use" : `cannot be opened (${message})`;
    throw new Error(`Port ${port} ${cause}. Choose another with --port.`);
  }
  await once(server.close(), "close");
}
