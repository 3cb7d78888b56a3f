import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, describe, expect, it } from "vitest";
import { dropwatch, jsonOf, linesOf, useWorker, worker } from "./support/cli.ts";
import { temporaryFolder } from "./support/command.ts";

useWorker();

const watched = async (query = "") => (await worker.must("GET", `/domains${query}`)).items.map(({ fqdn }) => fqdn);
const watch = (...domains) => worker.must("POST", "/domains/bulk", { domains });

beforeEach(async () => {
  const names = await watched();
  if (names.length) await worker.must("POST", "/domains/bulk-delete", { names });
});

describe("add", () => {
  it("watches names as they are pasted, with their settings", async () => {
    const added = await dropwatch(
      "add hxxps://Quay[.]com/login café.de --tag harbour,eu --tag new --cadence 15 --label Shop",
    );
    expect(added.code).toBe(0);
    expect(linesOf(added.stdout)).toEqual([
      "NAME            PURPOSE  CADENCE  TAGS              LABEL",
      "quay.com        watch    15 min   harbour, eu, new  Shop",
      "xn--caf-dma.de  watch    15 min   harbour, eu, new  Shop",
    ]);
    expect(await watched()).toEqual(["quay.com", "xn--caf-dma.de"]);
  });

  it("adds the good names, says why another is not, and exits 3", async () => {
    await watch("old.com");
    const { code, stderr } = await dropwatch("add quay.com 192.0.2.1 old.com");
    expect(code).toBe(3);
    expect(stderr).toContain("192.0.2.1 is an IP address");
    expect(stderr).toContain("Added 1 name; 1 duplicate, 1 rejected.");
    expect(await watched()).toEqual(["old.com", "quay.com"]);
  });
});

describe("list and show", () => {
  it("follows every page, and stops at a limit", async () => {
    const names = Array.from({ length: 520 }, (_, index) => `name-${1000 + index}.com`);
    await watch(...names);
    expect((await jsonOf("list")).map(({ fqdn }) => fqdn)).toEqual(names);
    expect((await jsonOf("list --limit 2 --reverse")).map(({ fqdn }) => fqdn)).toEqual([
      "name-1519.com",
      "name-1518.com",
    ]);
    expect(await jsonOf("remove --all --yes")).toEqual({ matched: 520, changed: 520, notFound: [] });
  });

  it("follows a name from a check to its event", async () => {
    await watch({ fqdn: "lapsing.com", tags: ["harbour"] }, "steady.com");
    await worker.tick();
    worker.internet.registries.set("lapsing.com", { stage: "pendingDelete" });
    expect((await dropwatch("check lapsing.com")).stdout).toMatch(
      /On record +registered \(pendingDelete unconfirmed\)/,
    );
    await worker.tick();

    const listed = await dropwatch("list --status pendingDelete");
    expect(linesOf(listed.stdout)).toEqual([
      expect.stringMatching(/^NAME/),
      expect.stringMatching(/^lapsing.com +pendingDelete/),
    ]);
    expect(listed.stderr).toContain("no enabled channel");
    expect((await dropwatch("show https://lapsing.com/a?b")).stdout).toMatch(
      /Should drop +2027-01-1.*\nRegistrar +Harbour Names/,
    );
    expect((await dropwatch("events lapsing.com --tag harbour")).stdout).toMatch(/UTC +pendingDelete +.*lapsing/);
    expect(await jsonOf("events steady.com")).toEqual([]);
  });

  it("exits 1 for a name that is not watched", async () => {
    expect(await dropwatch("show quay.com")).toEqual({
      code: 1,
      stdout: "",
      stderr: "quay.com is not on the watchlist.\n",
    });
  });

  it("keeps direction marks off the terminal, and intact in JSON", async () => {
    const label = "pay \u202eevil\u2066 now";
    await watch({ fqdn: "quay.com", label });
    for (const line of ["list", "show quay.com", "export"]) {
      expect((await dropwatch(line, { terminal: true })).stdout).toContain("pay evil now");
    }
    const { stdout } = await dropwatch("show quay.com --json");
    expect(stdout).not.toMatch(/\p{Bidi_Control}/u);
    expect(JSON.parse(stdout).label).toBe(label);
  });

  it("lines columns up behind wide characters", async () => {
    await watch({ fqdn: "a.com", tags: ["東京港"], label: "x" }, { fqdn: "b.com", tags: ["oslo"], label: "y" });
    expect((await dropwatch("list")).stdout).toMatch(/東京港 {2}x\n.*oslo {4}y\n/);
  });
});

describe("pause, resume and remove", () => {
  beforeEach(() => watch({ fqdn: "a.com", tags: ["harbour"] }, { fqdn: "b.com", tags: ["harbour"] }, "c.com"));

  it("act on names or on a tag", async () => {
    expect((await dropwatch("pause --tag harbour")).stdout).toBe("Paused 2 names.\n");
    expect(await dropwatch("resume A.com c.com z.com")).toEqual({
      code: 3,
      stdout: "Resumed 1 name; 1 needed no change.\n",
      stderr: "z.com is not on the watchlist.\n",
    });
    expect(await watched("?paused=true")).toEqual(["b.com"]);
    expect((await dropwatch("remove b.com")).code).toBe(0);
    expect(await watched()).toEqual(["a.com", "c.com"]);
  });

  it("warn that a resumed name is not checked while everything is paused", async () => {
    await dropwatch("pause --all");
    expect((await dropwatch("resume a.com")).stderr).toContain("All checks are still paused");
    expect(await jsonOf("resume --all")).toEqual({ pausedAll: false });
  });

  it("remove a tag only with --yes, and never an unclear selection", async () => {
    expect(await dropwatch("remove --tag harbour")).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("2 names"),
    });
    expect((await dropwatch("remove a.com --all --yes")).code).toBe(2);
    expect((await dropwatch(["remove", "--tag", "", "--yes"])).code).toBe(1);
    expect(await dropwatch("remove --tag harbor --yes")).toMatchObject({
      code: 1,
      stderr: 'No name has the tag "harbor".\n',
    });
    expect(await watched()).toHaveLength(3);
    await dropwatch("remove --tag harbour --yes");
    expect(await watched()).toEqual(["c.com"]);
  });
});

describe("import and export", () => {
  it("previews a UTF-16 file without repeating its secrets", async () => {
    const file = join(temporaryFolder(), "portfolio.csv");
    writeFileSync(file, "\ufeffDomain;Auth code\r\nbücher.de;S3CRET-1\r\nquay.nosuchtld;S3CRET-2\r\n", "utf16le");
    const { code, stdout, stderr } = await dropwatch(["import", file, "--dry-run", "--purpose", "own"]);
    expect(code).toBe(3);
    expect(stdout).toMatch(/xn--bcher-kva.de +own/);
    expect(stderr).toContain("Line 3: quay.nosuchtld: .nosuchtld is not a known TLD.");
    expect(stderr).toContain("Dry run: would add 1 name");
    expect(stdout + stderr).not.toContain("S3CRET");
    expect(await watched()).toEqual([]);
  });

  it.each(["export", "export --json"])("reads back what `%s` wrote, from standard input", async (line) => {
    await watch({ fqdn: "quay.com", label: "=1+1 \u202e", tags: ["a,b"], cadenceMinutes: 5 });
    const { stdout: file } = await dropwatch(line);
    await worker.must("DELETE", "/domains/quay.com");
    expect((await dropwatch("import -", { input: file })).code).toBe(0);
    expect(await worker.must("GET", "/domains/quay.com")).toMatchObject({
      label: "=1+1 \u202e",
      tags: ["a,b"],
      cadenceMinutes: 5,
    });
  });

  it("strips escape sequences from a rejected row", async () => {
    const { stderr } = await dropwatch("import -", { input: '["quay.com", "\\u001b]0;hi\\u0007bad.com"]' });
    expect(stderr).toContain("]0;hibad.com");
    expect(stderr).not.toMatch(/(?!\n)\p{Cc}/u);
  });

  it.each([
    ["import no-such-file.csv", "", "there is no such file"],
    ["import docs", "", "it is a folder"],
    ["import -", "a.com\n".repeat(1_500_000), "over 8 MiB"],
  ])("says why `%s` cannot be done (%#)", async (line, input, cause) => {
    expect(await dropwatch(line, { input })).toMatchObject({ code: 1, stderr: expect.stringContaining(cause) });
  });
});

it("adds, tests and removes a channel, and shows its target masked", async () => {
  const target = "https://hooks.slack.com/services/T000/B000/abcdefghijklmnopqrstuvwx";
  const added = await dropwatch("channels add webhook - --label Desk --default", { input: `${target}\n` });
  expect(added.stdout).toMatch(/Type +slack/);
  expect((await dropwatch("channels test Desk")).code).toBe(0);
  expect(worker.internet.receivers.received.map(({ url }) => url)).toEqual([target]);

  worker.internet.receivers.fault = () => new Response("gone", { status: 500 });
  expect(await dropwatch("channels test Desk")).toMatchObject({ code: 1, stderr: expect.stringContaining("500") });
  const { stdout } = await dropwatch("channels");
  expect(stdout).toMatch(/slack +Desk .*enabled, default/);
  expect(stdout).not.toContain("abcdefghijklmnopqrstuvwx");

  const mail = await jsonOf(
    "channels add email noc@example.org --label Desk --option cc=a@example.org,b@example.org --option subject=Renew",
  );
  expect(mail.options).toMatchObject({ cc: expect.stringMatching(/example.org, ?b.*example.org/), subject: "Renew" });
  expect((await dropwatch("channels remove Desk")).stderr).toContain("Several channels");
  await dropwatch(`channels remove ${mail.id}`);
  expect((await jsonOf("channels list")).map(({ type }) => type)).toEqual(["slack"]);
});

it("shows the budget, and fails a preview that does not fit", async () => {
  await watch({ fqdn: "quay.com", cadenceMinutes: 1 });
  expect((await dropwatch("budget")).stdout).toMatch(/Room for +44 at 1 min, or 220 at 5 min/);
  expect((await dropwatch("budget --simulate 44@1")).code).toBe(0);
  expect(await dropwatch("budget --simulate 45@1")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("45 more"),
  });
});
