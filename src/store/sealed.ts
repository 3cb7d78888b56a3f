import { Buffer } from "node:buffer";

const VERSION = "v1";

async function keyOf(encryptionKey: string | undefined): Promise<CryptoKey | null> {
  const bytes = Buffer.from(encryptionKey ?? "", "base64");
  return bytes.length === 32 ? crypto.subtle.importKey("raw", bytes, "AES-GCM", false, ["encrypt", "decrypt"]) : null;
}

export class MissingKeyError extends Error {
  constructor() {
    super("ENCRYPTION_KEY is missing or is not 32 bytes in base64. Run `npm run deploy` to generate it.");
  }
}

/** Encrypts a secret for storage. `owner` names its row, so that it cannot be moved to another. */
export async function seal(text: string, owner: string, encryptionKey: string | undefined): Promise<string> {
  const key = await keyOf(encryptionKey);
  if (!key) throw new MissingKeyError();
  const iv = crypto.getRandomValues(new Uint8Array(12));
  const algorithm = { name: "AES-GCM", iv, additionalData: Buffer.from(owner) };
  const sealed = await crypto.subtle.encrypt(algorithm, key, Buffer.from(text));
  return [VERSION, Buffer.from(iv).toString("base64"), Buffer.from(sealed).toString("base64")].join(".");
}

/** Gives `null` when the key is missing or is not the one that sealed the text. */
export async function unseal(sealed: string, owner: string, encryptionKey: string | undefined): Promise<string | null> {
  const key = await keyOf(encryptionKey);
  const [version, iv = "", data = ""] = sealed.split(".");
  if (!key || version !== VERSION) return null;
  const algorithm = { name: "AES-GCM", iv: Buffer.from(iv, "base64"), additionalData: Buffer.from(owner) };
  return crypto.subtle.decrypt(algorithm, key, Buffer.from(data, "base64")).then(
    (bytes) => Buffer.from(bytes).toString(),
    () => null,
  );
}
