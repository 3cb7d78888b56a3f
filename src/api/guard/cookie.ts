import type { Context } from "hono";
import { getCookie, setCookie } from "hono/cookie";
import { SECOND } from "../../lifecycle/time.ts";
import { SESSION_LIFETIME } from "../../store/sessions.ts";

const LOOPBACK = ["localhost", "127.0.0.1", "[::1]"];

/** `__Host-` keeps sibling subdomains from planting a cookie. It needs `Secure`, which not every browser keeps on loopback. */
function cookieFor(c: Context): { name: string; secure: boolean } {
  const { protocol, hostname } = new URL(c.req.url);
  const isLocal = protocol === "http:" && LOOPBACK.includes(hostname);
  return isLocal ? { name: "dropwatch", secure: false } : { name: "__Host-dropwatch", secure: true };
}

function write(c: Context, value: string, lifetime: number): void {
  const { name, secure } = cookieFor(c);
  setCookie(c, name, value, { secure, path: "/", httpOnly: true, sameSite: "Lax", maxAge: lifetime / SECOND });
}

export function readSessionCookie(c: Context): string | undefined {
  return getCookie(c, cookieFor(c).name);
}

export function setSessionCookie(c: Context, value: string): void {
  write(c, value, SESSION_LIFETIME);
}

export function clearSessionCookie(c: Context): void {
  write(c, "", 0);
}
