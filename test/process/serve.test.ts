import { once } from "node:events";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { describeMail } from "../../scripts/local/terminal.ts";
import { connectTo, startDropwatch, temporaryFolder } from "./support/command.ts";

// These servers have the real network, so their watchlists stay empty.
const serve = (data, ...flags) => startDropwatch("serve", "--port", "0", "--data", data, ...flags);

it("serves the dashboard and the API, and fires the cron", async () => {
  const server = serve(temporaryFolder(), "--verbose");
  const { url, api } = await connectTo(server);

  const script = await fetch(`${url}/assets/app.js`);
  expect(script.headers.get("content-type")).toContain("javascript");
  expect(script.headers.get("content-security-policy")).toContain("script-src 'self'");
  expect((await fetch(`${url}/domains`)).status).toBe(401);
  expect((await api("GET", "/domains")).body.items).toEqual([]);

  await server.printed(/"log":"run"/);
  expect((await api("GET", "/health")).status).toBe(200);
});

it("stops cleanly, and starts again with the same token and data", async () => {
  const data = temporaryFolder();
  const first = serve(data);
  const before = await connectTo(first);
  await before.api("POST", "/users", { email: "admin@example.org", role: "admin" });
  expect((await first.stop("SIGINT")).code).toBe(0);
  await expect(fetch(before.url)).rejects.toThrow();
  expect(statSync(join(data, "vars.env")).mode & 0o077).toBe(0);

  const after = await connectTo(serve(data));
  expect(after.token).toBe(before.token);
  expect((await after.api("GET", "/users")).body.items).toMatchObject([{ email: "admin@example.org" }]);
});

it("keeps the variables that the user wrote, and adds only the missing secrets", async () => {
  const data = temporaryFolder();
  const chosen = "a-token-of-my-own-0123456789abcdef0123456789";
  writeFileSync(join(data, "vars.env"), `SESSION_SECRET=\nADMIN_TOKEN=${chosen}`);
  const { token, api } = await connectTo(serve(data));
  expect(token).toBe(chosen);
  expect((await api("GET", "/users")).status).toBe(200);
  expect(readFileSync(join(data, "vars.env"), "utf8")).toMatch(/\nSESSION_SECRET=\w{64}\nENCRYPTION_KEY=\S{44}\n$/);
});

it("prints a sign-in code that works", async () => {
  const server = serve(temporaryFolder());
  const { api } = await connectTo(server);
  const email = "admin@example.org";
  await api("POST", "/users", { email, role: "admin" });
  await api("POST", "/auth/code", { email });
  const [, code] = await server.printed(/Mail to admin@example\.org.*\n│ Subject: .*?(\d{6})/);
  expect((await api("POST", "/auth/code/verify", { email, code })).body).toMatchObject({ email });
});

it("prints a mail as text that cannot steer the terminal or leave its frame", () => {
  const mail = { to: "a@example.org", subject: "\u001b]0;title\u0007\u202eHi", text: "one\r\u009b2J\nAdmin token  x" };
  expect(describeMail(mail).trim().split("\n")).toEqual([
    "┌ Mail to a@example.org (shown here, not sent)",
    "│ Subject: ]0;titleHi",
    "│",
    "│ one2J",
    "│ Admin token  x",
    "└",
  ]);
});

it("refuses a data folder that another server is using, and takes over one left by a crash", async () => {
  const data = temporaryFolder();
  const beyondAnyProcessId = 2 ** 30;
  writeFileSync(join(data, "serve.pid"), String(beyondAnyProcessId));
  await connectTo(serve(data));
  expect(await serve(data).exited).toEqual({ code: 1, output: expect.stringContaining("is serving from it") });
});

it("says that a port is busy", async () => {
  const other = createServer().listen(0, "127.0.0.1");
  onTestFinished(() => void other.close());
  await once(other, "listening");
  const { port } = other.address();
  expect(await serve(temporaryFolder(), "--port", String(port)).exited).toEqual({
    code: 1,
    output: `Port ${port} is already in use. Choose another with --port.\n`,
  });
});

it.each([
  [["--port", "http"], 2, "--port takes a number"],
  [["--port", "70000"], 2, "--port takes a number"],
  [["--prot", "1"], 2, "Unknown option '--prot'"],
  [["--data", "package.json"], 1, "Cannot keep data in"],
  [["--help"], 0, "Usage: dropwatch serve"],
])("answers %j with exit code %i", async (flags, code, text) => {
  expect(await serve(temporaryFolder(), ...flags).exited).toEqual({ code, output: expect.stringContaining(text) });
});
