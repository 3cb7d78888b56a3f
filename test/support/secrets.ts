import { Buffer } from "node:buffer";

/** The stored dumps were made with these, so they cannot change. */
export const SECRETS = {
  ADMIN_TOKEN: "test-admin-token-0123456789abcdef0123456789abcdef",
  SESSION_SECRET: "test-session-secret-0123456789abcdef0123456789abc",
  ENCRYPTION_KEY: Buffer.alloc(32, "test").toString("base64"),
};
