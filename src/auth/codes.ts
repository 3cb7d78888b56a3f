import { randomInt } from "node:crypto";
import { sendMail } from "../alerts/mail.ts";
import { HOUR, MINUTE } from "../lifecycle/time.ts";
import { createOutbound } from "../net/outbound.ts";
import { saveEmailCode, saveHandedCode, takeEmailCode, takeHandedCode } from "../store/codes.ts";
import type { Settings } from "../store/settings.ts";
import { findActiveUser } from "../store/users.ts";
import { type AuthContext, userCaller } from "./caller.ts";
import { keyedHash } from "./secrets.ts";
import type { Proven } from "./sessions.ts";

const EMAIL_CODE_MINUTES = 10;
const EMAIL_CODE = /^\d{6}$/;

const HANDED_CODE_LIFETIME = HOUR;
/** Leaves out the characters that are mistaken for each other when read aloud or copied. */
const HANDED_CODE_ALPHABET = "23456789ABCDEFGHJKMNPQRSTVWXYZ";

const bare = (code: string) => code.replace(/[\s-]/g, "").toUpperCase();

function randomText(alphabet: string, length: number): string {
  return Array.from({ length }, () => alphabet[randomInt(alphabet.length)]).join("");
}

/** Does nothing for an address that is unknown, disabled or past its daily limit. */
export async function mailCode({ db, env, now }: AuthContext, settings: Settings, email: string): Promise<void> {
  const code = randomText("0123456789", 6);
  const expiresAt = now + EMAIL_CODE_MINUTES * MINUTE;
  if (!(await saveEmailCode(db, { email, hash: keyedHash(env, "code", email, code), expiresAt }, now))) return;
  const text = [
    `Type ${code} on the Dropwatch sign-in page. It works once, for ${EMAIL_CODE_MINUTES} minutes.`,
    "If you did not ask for it, tell your Dropwatch admin, and give the code to nobody.",
  ].join("\n\n");
  const mail = { to: [email], subject: `${code} is your Dropwatch sign-in code`, text };
  const outcome = await sendMail({ env, settings, outbound: createOutbound() }, mail);
  if (!outcome.ok) console.error(JSON.stringify({ log: "signInMailFailed", email, ...outcome }));
}

/** A code for an admin to pass on. It is too long to guess, so wrong tries are not counted and cannot spoil it. */
export async function handCode(
  { db, env, now }: AuthContext,
  email: string,
): Promise<{ code: string; expiresAt: number }> {
  const code = Array.from({ length: 3 }, () => randomText(HANDED_CODE_ALPHABET, 4)).join("-");
  const expiresAt = now + HANDED_CODE_LIFETIME;
  await saveHandedCode(db, { email, hash: keyedHash(env, "code", email, bare(code)), expiresAt });
  return { code, expiresAt };
}

export async function proveByCode({ db, env, now }: AuthContext, email: string, typed: string): Promise<Proven | null> {
  const code = bare(typed);
  const method = EMAIL_CODE.test(code) ? "emailCode" : "handedCode";
  const take = method === "emailCode" ? takeEmailCode : takeHandedCode;
  if (!(await take(db, email, keyedHash(env, "code", email, code), now))) return null;
  const user = await findActiveUser(db, email);
  return user && userCaller(user, method);
}
