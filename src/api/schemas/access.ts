import { z } from "@hono/zod-openapi";
import { METHODS, SESSION_METHODS } from "../../auth/caller.ts";
import { ROLES, USER_ROLES } from "../../auth/roles.ts";
import { PageQuery, Time } from "../route.ts";
import { Tag } from "./settable.ts";

const Email = z
  .string()
  .trim()
  .toLowerCase()
  .max(254)
  .regex(z.regexes.html5Email, "That is not an email address.")
  .openapi({ format: "email" });

const Name = z
  .string()
  .trim()
  .min(1)
  .max(100)
  .refine((name) => !/\p{Cc}/u.test(name), "A name cannot hold control characters.");

const Client = { address: z.string().nullable(), browser: z.string().nullable() };

export const EmailParam = z.object({ email: Email });
export const IdParam = z.object({ id: z.string().max(1400) });

export const OwnedQuery = PageQuery.extend({
  cursor: IdParam.shape.id.optional(),
  mine: z.enum(["true", "false"]).optional().describe("An admin sees everyone's, unless this is true."),
});

// Signing in

export const SignInMethods = z
  .object({
    hasUsers: z.boolean().describe("Until there is a user, the admin token is the only way in."),
    adminToken: z.boolean(),
    email: z.boolean().describe("Whether a sender is set up. A code from an admin works without one."),
    passkey: z.boolean().describe("Whether passkeys can work at this host name."),
    access: z.boolean().describe("Whether Cloudflare Access signs users in."),
  })
  .openapi("SignInMethods");

export const Me = z
  .object({
    name: z.string(),
    email: z.string().nullable().describe("Null for the admin token and API tokens, which cannot have passkeys."),
    role: z.enum(ROLES),
    method: z.enum(METHODS),
    expiresAt: Time.nullable().describe("When the session ends, if there is one."),
  })
  .openapi("Me");

export const TokenSignIn = z.object({ token: z.string().max(1000) });
export const CodeRequest = z.object({ email: Email });
export const CodeRequested = z.object({ message: z.string() });
export const CodeSignIn = z.object({
  email: Email,
  code: z.string().min(1).max(40).describe("Six digits from the mail, or XXXX-XXXX-XXXX from an admin."),
});

// Passkeys

const Base64Url = z.string().regex(/^[\w-]+$/, "Expected base64url.");

const credentialWith = <Shape extends z.ZodRawShape>(response: Shape) =>
  z.object({
    id: Base64Url.max(1400),
    rawId: Base64Url.max(1400),
    type: z.literal("public-key"),
    response: z.object({ clientDataJSON: Base64Url, ...response }),
    clientExtensionResults: z.object({}).default({}),
  });

export const PasskeyOptions = z
  .object({ challenge: z.string() })
  .describe("WebAuthn options in JSON form. Pass the whole reply to the browser.");

export const PasskeySignIn = z.object({
  credential: credentialWith({ authenticatorData: Base64Url, signature: Base64Url }),
});

export const NewPasskey = z.object({
  name: Name.default("Passkey"),
  credential: credentialWith({ attestationObject: Base64Url }),
});

export const PasskeyChange = z.strictObject({ name: Name });

export const Passkey = z
  .object({
    id: z.string(),
    name: z.string(),
    email: z.string(),
    mine: z.boolean(),
    synced: z.boolean().describe("Whether it was backed up beyond one device when it was added."),
    createdAt: Time,
    lastUsedAt: Time.nullable(),
  })
  .openapi("Passkey");

// Users

export const NewUser = z.strictObject({ email: Email, role: z.enum(USER_ROLES).default("viewer") });
export const UserChange = z.strictObject({ role: z.enum(USER_ROLES) });
export const HandedCode = z.object({ code: z.string(), expiresAt: Time });

export const User = z
  .object({
    email: z.string(),
    role: z.enum(USER_ROLES),
    disabled: z.boolean(),
    createdAt: Time,
    lastSignInAt: Time.nullable(),
  })
  .openapi("User");

// Sessions

export const Revoked = z.object({ revoked: z.number().int() });

export const Session = z
  .object({
    id: z.string(),
    email: z.string().nullable().describe("Null when the admin token opened it."),
    method: z.enum(SESSION_METHODS),
    ...Client,
    mine: z.boolean(),
    current: z.boolean(),
    createdAt: Time,
    expiresAt: Time,
  })
  .openapi("Session");

// API tokens

export const NewToken = z
  .strictObject({
    name: Name,
    role: z.enum(ROLES),
    tag: Tag.nullable().default(null).describe("Limits a `feed` token to this tag's calendar."),
    expiresAt: Time.nullable().default(null),
  })
  .refine(({ role, tag }) => tag === null || role === "feed", {
    path: ["tag"],
    message: "Only a feed token can have a tag.",
  });

export const Token = z
  .object({
    id: z.string(),
    name: z.string(),
    role: z.enum(ROLES),
    tag: z.string().nullable(),
    owner: z.string().nullable().describe("The user who made it, and whose access it ends with."),
    createdAt: Time,
    expiresAt: Time.nullable(),
    lastUsedAt: Time.nullable().describe("To within an hour."),
  })
  .openapi("Token");

export const IssuedToken = Token.extend({ token: z.string().describe("Shown this once.") });

// The audit log

export const AuditQuery = PageQuery.extend({
  actor: z.string().max(300).optional(),
  target: z.string().max(300).optional().describe("Any part of the target."),
});

export const AuditEntry = z
  .object({
    id: z.string(),
    at: Time,
    actor: z.string(),
    method: z.enum(METHODS).describe("How the actor had signed in."),
    action: z.string().describe("The route, such as `DELETE /domains/{fqdn}`."),
    summary: z.string().nullable().describe("The action in words."),
    target: z.string().nullable(),
    ...Client,
  })
  .openapi("AuditEntry");

export type SignInMethods = z.infer<typeof SignInMethods>;
export type Me = z.infer<typeof Me>;
export type Passkey = z.infer<typeof Passkey>;
export type HandedCode = z.infer<typeof HandedCode>;
export type User = z.infer<typeof User>;
export type Session = z.infer<typeof Session>;
export type Token = z.infer<typeof Token>;
export type IssuedToken = z.infer<typeof IssuedToken>;
export type AuditEntry = z.infer<typeof AuditEntry>;
