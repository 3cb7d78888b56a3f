import { expect, it } from "vitest";
import { iso } from "../../src/lifecycle/time.ts";
import { internet } from "../support/internet.ts";
import { api, must } from "../support/worker.ts";
import { ANA, addUser, BEN, isSignedIn, join, withToken } from "./team.ts";

async function adminWithToken() {
  const ana = await join(ANA, "admin");
  return { ana, ...(await ana.request("POST", "/tokens", { name: "Script", role: "admin" })).body };
}

it("adds a viewer unless told otherwise, and each address once", async () => {
  expect(await must("POST", "/users", { email: " Ana@Example.ORG " })).toMatchObject({ email: ANA, role: "viewer" });
  expect((await api("POST", "/users", { email: ANA, role: "admin" })).status).toBe(409);
});

it.each([
  [{ email: "ana" }, "email"],
  [{ email: `${ANA}\nBcc: ${BEN}` }, "email"],
  [{ email: `${"a".repeat(250)}@example.org` }, "email"],
  [{ email: ANA, role: "feed" }, "role"],
])("names the fault in %j", async (user, field) => {
  expect(await api("POST", "/users", user)).toMatchObject({ status: 400, body: { details: [{ field }] } });
});

it("manages an address that needs escaping in a path", async () => {
  const email = "o'neil+a/b%c@example.org";
  await addUser(email);
  expect(await must("POST", `/users/${encodeURIComponent(email)}/disable`)).toMatchObject({ email, disabled: true });
  expect((await must("GET", "/audit")).items[0].target).toBe(email);
});

it("lists users by page, with their last sign-in", async () => {
  await join(BEN, "viewer");
  await addUser(ANA);
  const { items, nextCursor } = await must("GET", "/users?limit=1");
  expect(items).toMatchObject([{ email: ANA, lastSignInAt: null }]);
  expect((await must("GET", `/users?cursor=${nextCursor}`)).items).toMatchObject([{ lastSignInAt: iso(internet.now) }]);
});

it("applies a lower role at once, to the user's tokens too", async () => {
  const { ana, token } = await adminWithToken();
  await must("PATCH", `/users/${ANA}`, { role: "viewer" });
  expect((await ana.request("GET", "/users")).status).toBe(403);
  expect((await withToken(token, "/auth/me")).body.role).toBe("viewer");
});

it("shuts a disabled user out at once, and gives back only their tokens when enabled", async () => {
  const { ana, token } = await adminWithToken();
  const state = async () => [await isSignedIn(ana), (await withToken(token, "/users")).status];
  await must("POST", `/users/${ANA}/disable`);
  expect(await state()).toEqual([false, 401]);
  await must("POST", `/users/${ANA}/enable`);
  expect(await state()).toEqual([false, 200]);
});

it("leaves nothing of a deleted user's access, not even a token made by their token", async () => {
  const { ana, token } = await adminWithToken();
  const asToken = { authorization: `Bearer ${token}` };
  const second = await ana.request("POST", "/tokens", { name: "Spare", role: "admin" }, asToken);
  await must("DELETE", `/users/${ANA}`);
  await addUser(ANA, "admin");
  expect(await isSignedIn(ana)).toBe(false);
  for (const secret of [token, second.body.token]) expect((await withToken(secret, "/users")).status).toBe(401);
});

it.each([
  ["DELETE", "", undefined],
  ["POST", "/disable", undefined],
  ["PATCH", "", { role: "viewer" }],
])("refuses %s %s for oneself and for a stranger", async (method, path, body) => {
  const ana = await join(ANA, "admin");
  expect((await ana.request(method, `/users/${ANA}${path}`, body)).body.error).toBe("own_account");
  expect((await ana.request(method, `/users/${BEN}${path}`, body)).status).toBe(404);
});
