// A passkey challenge is signed, not stored, so that asking for one writes nothing. It is stored once it is answered.
import { Buffer } from "node:buffer";
import { randomBytes } from "node:crypto";
import { MINUTE } from "../lifecycle/time.ts";
import { spendProof } from "../store/spent-proofs.ts";
import type { AuthContext } from "./caller.ts";
import { hash, keyedHash, sameSecret } from "./secrets.ts";

export const CHALLENGE_LIFETIME = 5 * MINUTE;

function signed({ env }: AuthContext, purpose: string, expiry: string, nonce: string): string {
  return [expiry, nonce, keyedHash(env, "challenge", purpose, expiry, nonce)].join(".");
}

export function newChallenge(context: AuthContext, purpose: string): string {
  return signed(context, purpose, String(context.now + CHALLENGE_LIFETIME), randomBytes(16).toString("hex"));
}

/**
 * Whether we issued this challenge, for this purpose, and it is neither expired nor used. It is used from now on.
 * Call this only after the signature over it has been verified: a stranger must not be able to cause the write.
 */
export async function spendChallenge(context: AuthContext, purpose: string, base64url: string): Promise<boolean> {
  const challenge = Buffer.from(base64url, "base64url").toString();
  const [expiry = "", nonce = ""] = challenge.split(".");
  const valid = sameSecret(challenge, signed(context, purpose, expiry, nonce)) && Number(expiry) > context.now;
  return valid && spendProof(context.db, hash(challenge), Number(expiry));
}
