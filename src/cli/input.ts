import { createReadStream } from "node:fs";
import { Failure } from "./exit.ts";

const MB = 1024 * 1024;

/** What the API takes. Stopping here saves uploading a file that would be refused. */
const MAX_FILE_BYTES = 8 * MB;

const FAULTS: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "you may not read it",
};

/** All of a stream, or `null` once it has passed `maxBytes`. */
export async function readUpTo(maxBytes: number, stream: AsyncIterable<Uint8Array>): Promise<Buffer | null> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    if (size > maxBytes) return null;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** A file's bytes as they are, since the Worker works out the encoding. `-` is standard input. */
export async function readInput(path: string): Promise<Buffer> {
  const [name, stream] = path === "-" ? ["Standard input", process.stdin] : [path, createReadStream(path)];
  const bytes = await readUpTo(MAX_FILE_BYTES, stream).catch((error: NodeJS.ErrnoException) => {
    throw new Failure("failed", `${name} cannot be read: ${FAULTS[error.code ?? ""] ?? error.message}.`);
  });
  if (!bytes) throw new Failure("failed", `${name} is over ${MAX_FILE_BYTES / MB} MiB. Split it, and send each part.`);
  return bytes;
}
