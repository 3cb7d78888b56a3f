import { expect, it, onTestFinished, vi } from "vitest";
import { startDeployment } from "../../scripts/local/deployment.ts";
import { SECURITY_HEADERS } from "../../src/api/guard/headers.ts";
import { createAuthenticator } from "../access/authenticator.ts";

const email = "ana@example.org";
const vars = { ADMIN_TOKEN: "a".repeat(64), SESSION_SECRET: "b".repeat(64), ALERT_FROM_ADDRESS: "watch@example.org" };

it("takes the first user from the admin token to a passkey, in the Worker as a deploy bundles it", async () => {
  const mails = [];
  const { url, close } = await startDeployment({ vars, onLog() {}, onMail: (mail) => mails.push(mail) });
  onTestFinished(close);
  let cookie = "";
  async function post(path, body = {}) {
    const headers = { cookie, origin: url, "content-type": "application/json" };
    const response = await fetch(url + path, { method: "POST", headers, body: JSON.stringify(body) });
    cookie = response.headers.get("set-cookie")?.split(";")[0] ?? cookie;
    return response.json();
  }

  for (const path of ["/", "/login"]) {
    const { status, headers } = await fetch(url + path);
    expect(status).toBe(200);
    for (const [name, value] of Object.entries(SECURITY_HEADERS)) expect(headers.get(name)).toBe(value);
  }

  await post("/auth/token", { token: vars.ADMIN_TOKEN });
  await post("/users", { email, role: "admin" });
  await post("/auth/code", { email });
  await vi.waitUntil(() => mails.length > 0, 30_000);
  const code = mails[0].subject.match(/\d{6}/)[0];
  expect(await post("/auth/code/verify", { email, code })).toMatchObject({ email, method: "emailCode" });

  const key = await createAuthenticator();
  await post("/passkeys", { credential: await key.create(await post("/passkeys/options"), url) });
  cookie = "";
  const credential = await key.get(await post("/auth/passkey/options"), url);
  expect(await post("/auth/passkey", { credential })).toMatchObject({ email, method: "passkey" });
  expect(await post("/auth/passkey", { credential })).toMatchObject({ error: "sign_in_failed" });
});
