import type { Router } from "../route.ts";
import { auditLog } from "./audit.ts";
import { me } from "./me.ts";
import { passkeys } from "./passkeys.ts";
import { sessions } from "./sessions.ts";
import { signIn } from "./sign-in.ts";
import { tokens } from "./tokens.ts";
import { users } from "./users.ts";

export const ACCESS_RESOURCES: Router[] = [signIn, me, users, sessions, passkeys, tokens, auditLog];
