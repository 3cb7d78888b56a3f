import {
  type PublicKeyCredentialCreationOptionsJSON,
  type PublicKeyCredentialRequestOptionsJSON,
  startAuthentication,
  startRegistration,
} from "@simplewebauthn/browser";
import { api, Refusal } from "./client.ts";
import type { Me } from "./types.ts";

function explain(error: Error): never {
  if (error.name === "NotAllowedError") throw new Refusal("The passkey prompt was closed or timed out. Try again.");
  if (error.name === "InvalidStateError") throw new Refusal("This device already has a passkey of yours.");
  throw error;
}

export async function addPasskey(name: string): Promise<void> {
  const optionsJSON = await api.post<PublicKeyCredentialCreationOptionsJSON>("/passkeys/options");
  await api.post("/passkeys", { name, credential: await startRegistration({ optionsJSON }).catch(explain) });
}

export async function signInWithPasskey(): Promise<Me> {
  const optionsJSON = await api.post<PublicKeyCredentialRequestOptionsJSON>("/auth/passkey/options");
  return api.post("/auth/passkey", { credential: await startAuthentication({ optionsJSON }).catch(explain) });
}
