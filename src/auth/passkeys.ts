import { Buffer } from "node:buffer";
import { isIP } from "node:net";
import {
  type AuthenticationResponseJSON,
  generateAuthenticationOptions,
  generateRegistrationOptions,
  type PublicKeyCredentialCreationOptionsJSON,
  type PublicKeyCredentialRequestOptionsJSON,
  type RegistrationResponseJSON,
  verifyAuthenticationResponse,
  verifyRegistrationResponse,
} from "@simplewebauthn/server";
import { decodeAttestationObject, decodeClientDataJSON, isoBase64URL } from "@simplewebauthn/server/helpers";
import type { Env } from "../env.ts";
import { findPasskey, notePasskeyUse, type Passkey, passkeyIdsOf } from "../store/passkeys.ts";
import { findActiveUser, type User } from "../store/users.ts";
import { type AuthContext, userCaller } from "./caller.ts";
import { CHALLENGE_LIFETIME, newChallenge, spendChallenge } from "./challenges.ts";
import type { Proven } from "./sessions.ts";

const SIGNING_IN = "sign in";
const registering = (user: User) => `register ${user.handle}`;

/** The site that passkeys are bound to, and the one origin that may use them. */
export interface RelyingParty {
  id: string;
  origin: string;
}

/** Gives `null` where browsers refuse passkeys: at an IP address, or on a host outside WEBAUTHN_RP_ID. */
export function relyingPartyAt(env: Env, url: string): RelyingParty | null {
  const { hostname, origin } = new URL(url);
  const id = env.WEBAUTHN_RP_ID?.trim().toLowerCase() || hostname;
  const isAddress = hostname.startsWith("[") || isIP(hostname) !== 0;
  return !isAddress && `.${hostname}`.endsWith(`.${id}`) ? { id, origin } : null;
}

export async function registrationOptions(
  context: AuthContext,
  party: RelyingParty,
  user: User,
): Promise<PublicKeyCredentialCreationOptionsJSON> {
  return generateRegistrationOptions({
    rpName: "Dropwatch",
    rpID: party.id,
    userName: user.email,
    userDisplayName: user.email,
    userID: new Uint8Array(Buffer.from(user.handle)),
    challenge: newChallenge(context, registering(user)),
    timeout: CHALLENGE_LIFETIME,
    excludeCredentials: (await passkeyIdsOf(context.db, user.email)).map((id) => ({ id })),
    authenticatorSelection: { residentKey: "required", userVerification: "required" },
  });
}

export function signInOptions(
  context: AuthContext,
  party: RelyingParty,
): Promise<PublicKeyCredentialRequestOptionsJSON> {
  return generateAuthenticationOptions({
    rpID: party.id,
    challenge: newChallenge(context, SIGNING_IN),
    timeout: CHALLENGE_LIFETIME,
    userVerification: "required",
  });
}

type Verdict<Value> = ({ ok: true } & Value) | { ok: false; reason: string };
type NewKey = Pick<Passkey, "id" | "publicKey" | "counter" | "synced">;

/** The library refuses by throwing. The challenge that it saw is ours to judge afterwards, with `spendChallenge`. */
async function verdictOf<Value>(
  { response }: { response: { clientDataJSON: string } },
  verify: (challenge: string) => Promise<Value | null>,
): Promise<Verdict<Value & { challenge: string }>> {
  try {
    const { challenge } = decodeClientDataJSON(response.clientDataJSON);
    const value = typeof challenge === "string" && (await verify(challenge));
    return value ? { ok: true, challenge, ...value } : { ok: false, reason: "Its signature is wrong." };
  } catch (error) {
    return { ok: false, reason: error instanceof Error ? error.message.slice(0, 300) : "It could not be read." };
  }
}

/** We ask for no attestation, and checking a certificate chain would fetch URLs that its sender chose. */
function refuseCertificates({ response }: RegistrationResponseJSON): void {
  const attestation = decodeAttestationObject(isoBase64URL.toBuffer(response.attestationObject));
  const isSelfSigned = attestation.get("fmt") === "packed" && !attestation.get("attStmt").get("x5c");
  if (attestation.get("fmt") !== "none" && !isSelfSigned) throw new Error("Attestation certificates are not accepted.");
}

export async function verifyNewPasskey(
  context: AuthContext,
  party: RelyingParty,
  user: User,
  response: RegistrationResponseJSON,
): Promise<Verdict<{ key: NewKey }>> {
  const verdict = await verdictOf(response, async (expectedChallenge) => {
    refuseCertificates(response);
    const expected = { expectedChallenge, expectedOrigin: party.origin, expectedRPID: party.id };
    return (await verifyRegistrationResponse({ response, ...expected })).registrationInfo ?? null;
  });
  if (!verdict.ok) return verdict;
  if (!(await spendChallenge(context, registering(user), verdict.challenge))) {
    return { ok: false, reason: "Its challenge has expired or was used. Start again." };
  }
  const { id, publicKey, counter } = verdict.credential;
  const key = { id, publicKey: isoBase64URL.fromBuffer(publicKey), counter, synced: verdict.credentialBackedUp };
  return { ok: true, key };
}

export async function proveByPasskey(
  context: AuthContext,
  party: RelyingParty,
  response: AuthenticationResponseJSON,
): Promise<Proven | null> {
  const { db, now } = context;
  const passkey = await findPasskey(db, response.id);
  const user = passkey && (await findActiveUser(db, passkey.email));
  if (!user) return null;
  const verdict = await verdictOf(response, async (expectedChallenge) => {
    const credential = { ...passkey, publicKey: isoBase64URL.toBuffer(passkey.publicKey) };
    const expected = { expectedChallenge, expectedOrigin: party.origin, expectedRPID: party.id };
    const { verified, authenticationInfo } = await verifyAuthenticationResponse({ response, credential, ...expected });
    return verified ? authenticationInfo : null;
  });
  if (!verdict.ok || !(await spendChallenge(context, SIGNING_IN, verdict.challenge))) return null;
  await notePasskeyUse(db, passkey.id, verdict.newCounter, now);
  return userCaller(user, "passkey");
}
