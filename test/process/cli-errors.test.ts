import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { describe, expect, it, onTestFinished } from "vitest";
import { connectionOf } from "../../src/cli/connection.ts";
import { dropwatch, linesOf, useWorker, worker } from "./support/cli.ts";

useWorker();

const failure = (code, text) => ({ code, stdout: "", stderr: expect.stringContaining(text) });

/** Something else than the Worker, on loopback. `tokens` holds each request's Authorization header. */
async function stranger(answer) {
  const tokens = [];
  const server = createServer((request, response) => {
    tokens.push(request.headers.authorization);
    answer(response, request);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return { url: `http://127.0.0.1:${server.address().port}`, tokens, server };
}

const json = (response, body) =>
  response.writeHead(200, { "content-type": "application/json" }).end(JSON.stringify(body));

/** Passes for Dropwatch at /health only. */
const proxy = (answer) =>
  stranger((response, { url }) =>
    url === "/health" ? json(response, { status: "ok", lastRunAt: null }) : answer(response),
  );

describe("help", () => {
  it("needs no Worker, and has examples for every command that it lists", async () => {
    const env = { WORKER_URL: "", ADMIN_TOKEN: "" };
    const { code, stdout } = await dropwatch([], { env });
    expect(code).toBe(0);
    const names = linesOf(stdout.match(/Commands:\n(.*?\n)\n/s)[1]).map((line) => line.trim().split("  ")[0]);
    expect(names.splice(-2)).toEqual(["serve", "demo"]);
    expect(names).toHaveLength(18);
    for (const name of names) {
      expect((await dropwatch(`${name} --help`, { env })).stdout).toContain(
        `Examples:\n  dropwatch ${name.split(" ")[0]}`,
      );
    }
  });

  it.each([
    ["lsit", 'There is no command "lsit"'],
    ["channels purge", 'There is no command "channels purge"'],
    ["--json list", "The command comes first"],
    ["list --colour", "Unknown option '--colour'"],
    ["list --tag a --tag b", "--tag can be given only once"],
    ["add", "<name> is missing"],
    ["show a.com b.com", "too many arguments"],
    ["show ..", "is not a name"],
    ["add a.com --cadence soon", "--cadence takes a whole number"],
    ["lookalikes a.com --tag x", "--tag goes with --watch"],
  ])("exits 2 for `%s`", async (line, text) => {
    expect(await dropwatch(line)).toEqual(failure(2, text));
  });
});

describe("the address and token", () => {
  it("come from flags before the environment, and the dashboard's link will do", async () => {
    const line = `list --json --url ${worker.url}/#/domains --token ${worker.adminToken}`;
    expect(await dropwatch(line, { env: { WORKER_URL: "x", ADMIN_TOKEN: "x" } })).toMatchObject({
      code: 0,
      stdout: "[]\n",
    });
  });

  it.each([
    [{ ADMIN_TOKEN: "s3cret" }, "Set WORKER_URL"],
    [{ WORKER_URL: "https://dropwatch.example.org" }, "Set ADMIN_TOKEN"],
    [{ WORKER_URL: "s3cret", ADMIN_TOKEN: "https://dropwatch.example.org" }, "must be a URL"],
    [{ WORKER_URL: "https://dropwatch.example.org", ADMIN_TOKEN: "s3cret\nx" }, "The token has"],
    [{ WORKER_URL: "http://127.0.0.1.example.org", ADMIN_TOKEN: "s3cret" }, "in the clear"],
  ])("are refused as %j, without repeating the token", (env, text) => {
    expect(() => connectionOf({}, env)).toThrow(new RegExp(`^(?!.*s3cret).*${text}`));
  });

  it("exit 5 when the token is wrong or may only read", async () => {
    expect(await dropwatch("list --token wrong")).toEqual(failure(5, "did not accept the token"));
    const { token } = await worker.must("POST", "/tokens", { name: "reader", role: "viewer" });
    expect((await dropwatch(`list --token ${token}`)).code).toBe(0);
    expect(await dropwatch(`add a.com --token ${token}`)).toEqual(failure(5, "needs the admin role"));
  });
});

describe("exit 4", () => {
  it("says that nothing is listening", async () => {
    const { url, server } = await stranger(() => {});
    await once(server.close(), "close");
    expect(await dropwatch(`list --url ${url}`)).toEqual(failure(4, "nothing is listening there"));
  });

  it.each([
    ["a web site", (response) => response.end("<html>Welcome</html>")],
    ["another API", (response) => json(response, { status: "ok" })],
  ])("gives %s no token", async (_, answer) => {
    const { url, tokens } = await stranger(answer);
    expect(await dropwatch(`export --url ${url}`)).toEqual(failure(4, "did not answer as Dropwatch does"));
    expect(tokens).toEqual([undefined]);
  });

  it("follows no redirect", async () => {
    const elsewhere = await stranger((response) => json(response, {}));
    const { url } = await proxy((response) =>
      response.writeHead(307, { location: `${elsewhere.url}/login?k=v` }).end(),
    );
    expect(await dropwatch(`list --url ${url}`)).toEqual(failure(4, `redirects to ${elsewhere.url}/login, and`));
    expect(elsewhere.tokens).toEqual([]);
  });

  it("does not take a gateway's error page for a reply", async () => {
    const { url } = await proxy((response) => response.writeHead(502).end("<html>Bad gateway</html>"));
    expect(await dropwatch(`export --url ${url}`)).toEqual(failure(4, "HTTP 502"));
  });

  it("writes nothing of an export that breaks off, and warns that a change may have been made", async () => {
    const { url } = await proxy((response) => response.write("fqdn\na.com\n", () => response.destroy()));
    expect(await dropwatch(`export --url ${url}`)).toEqual(failure(4, "the connection broke"));
    expect(await dropwatch(`add a.com --url ${url}`)).toEqual(failure(4, "may have been carried out"));
  });
});

describe("a search whose second request fails", () => {
  const input = Array.from({ length: 50 }, (_, index) => `name${index}.com`).join("\n");

  function flakyGateway() {
    let lookups = 0;
    return stranger(async (response, request) => {
      const {
        url,
        method,
        headers: { authorization = "", "content-type": type = "" },
      } = request;
      if (url === "/lookup" && ++lookups === 2) return response.writeHead(502).end();
      const body = method === "POST" ? await buffer(request) : undefined;
      json(
        response,
        await (
          await fetch(worker.url + url, { method, body, headers: { authorization, "content-type": type } })
        ).json(),
      );
    });
  }

  it("tries again and finishes", async () => {
    const { code, stdout, stderr } = await dropwatch(`available --json --url ${(await flakyGateway()).url}`, { input });
    expect([code, JSON.parse(stdout).items.length]).toEqual([0, 50]);
    expect(stderr).toContain("HTTP 502");
  });

  it("keeps the answers so far when it may not wait", async () => {
    const { code, stdout } = await dropwatch(`available --json --max-wait 0 --url ${(await flakyGateway()).url}`, {
      input,
    });
    const { items, rejected } = JSON.parse(stdout);
    expect([code, items.length, rejected.length]).toEqual([3, 22, 28]);
  });
});
