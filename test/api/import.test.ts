import { env } from "cloudflare:workers";
import { describe, expect, it, vi } from "vitest";
import { openDb } from "../../src/store/db.ts";
import { addUsage } from "../../src/store/usage.ts";
import {
  addHook,
  api,
  dumpDatabase,
  fqdnsOf,
  get,
  listed,
  must,
  numbered,
  post,
  refusal,
  upload,
  watch,
} from "./client.ts";

const importFile = async (file, query = "") => (await upload(`/domains/import?${query}`, file)).body;

describe("import", () => {
  it("reports in a dry run what it then does, and writes nothing", async () => {
    await watch("old.com");
    const file = "Domain,Cadence\nquay.com,5\nold.com,\nbad_name.com,\n";
    const before = await dumpDatabase();
    const preview = await importFile(file, "dryRun=true");
    expect(await dumpDatabase()).toBe(before);
    expect(preview).toMatchObject({
      dryRun: true,
      accepted: [{ fqdn: "quay.com", cadenceMinutes: 5 }],
      duplicates: ["old.com"],
      rejected: [{ line: 4, input: "bad_name.com" }],
      budgetBefore: { names: 1, fixedPerMinute: 0 },
      budgetAfter: { names: 2, fixedPerMinute: 0.2 },
    });
    expect(await importFile(file)).toEqual({ ...preview, dryRun: false });
  });

  it("changes nothing the second time", async () => {
    await importFile("fqdn,label\na.com,One\nb.com,Two\n");
    await must("PATCH", "/domains/a.com", { label: "Edited" });
    const before = await get("/domains");
    expect(await importFile("fqdn,label\na.com,One\nb.com,Two\n")).toMatchObject({
      accepted: [],
      duplicates: ["a.com", "b.com"],
    });
    expect(await get("/domains")).toEqual(before);
  });

  it("takes the good rows of 1,000, and reports each bad one with its line", async () => {
    const rows = numbered(1000).map((fqdn) => `${fqdn},60`);
    Object.assign(rows, { 9: "192.0.2.1,60", 499: "fine.com,often", 999: "quay.nosuchtld,60" });
    const { accepted, rejected } = await importFile(["Domain,Cadence", ...rows].join("\r\n"));
    expect(accepted).toHaveLength(997);
    expect(rejected.map(({ line }) => line)).toEqual([11, 501, 1001]);
    expect((await get("/domains")).total).toBe(997);
  });

  it("fills in the request's settings where a row has none, and adds its tags to all", async () => {
    const { id } = await addHook();
    await importFile(
      "domain;purpose;tags\na.com;watch;eu\nb.com;;\n",
      `purpose=own&tags=harbour&cadenceMinutes=30&channels=${id}`,
    );
    expect((await get("/domains")).items).toMatchObject([
      { purpose: "watch", tags: ["eu", "harbour"], cadenceMinutes: 30, channels: [id] },
      { purpose: "own", tags: ["harbour"], cadenceMinutes: 30, channels: [id] },
    ]);
  });

  it("refuses to guess between two columns of names, until it is told", async () => {
    const file = "Old,New\na.com,b.com\nc.com,d.com\n";
    expect(await upload("/domains/import", file)).toMatchObject(refusal(400, "validation_failed", "column"));
    expect(fqdnsOf((await importFile(file, "column=New")).accepted)).toEqual(["b.com", "d.com"]);
  });

  it.each([
    [
      "CSV",
      'Domain,Auth code,Password\na.com,S3CRET,S3CRET\nbad_name.com,S3CRET,S3CRET\nS3CRET,b.com\n"c.com,S3CRET,S3CRET\n',
    ],
    ["CSV with no header", "a.com,S3CRET\nd.com,S3CRET\nbad_name.com,S3CRET\n"],
    ["JSON", '[{"domain":"a.com","authCode":"S3CRET"},{"authCode":"S3CRET"},{"domain":{"password":"S3CRET"}}]'],
  ])("never repeats, stores or logs the other columns of %s", async (_, file) => {
    const logs = ["log", "warn", "error"].map((level) => vi.spyOn(console, level));
    const reply = await importFile(file);
    expect(reply.accepted[0].fqdn).toBe("a.com");
    expect(reply.rejected).not.toEqual([]);
    expect(JSON.stringify([reply, await dumpDatabase(), logs.map(({ mock }) => mock.calls)])).not.toMatch(/S3CRET/i);
  });

  it("holds 10,000 rows", async () => {
    expect((await importFile(numbered(10_000).join("\n"))).accepted).toHaveLength(10_000);
    expect((await get("/domains?limit=1")).total).toBe(10_000);
  });

  it.each([
    ["too many rows", () => numbered(25_001).join("\n"), refusal(413, "too_large", "25,000 rows")],
    ["too many bytes", () => new Uint8Array(8 * 2 ** 20 + 1), refusal(413, "too_large", "8 MB")],
    ["a workbook", () => "PK\x03\x04\x14\0\0\0xl/workbook.xml", refusal(400, "validation_failed", "CSV")],
  ])("refuses %s", async (_, file, expected) => {
    expect(await upload("/domains/import", file())).toMatchObject(expected);
    expect(await listed()).toEqual([]);
  });
});

describe("the day's write quota", () => {
  const spend = (rowsWritten) => openDb(env.DB).all(addUsage(Date.now(), { rowsWritten }));
  const written = async () => (await get("/budget")).today.rowsWritten;

  it("refuses an import that would use it up, and takes as many names as it said would fit", async () => {
    await spend(88_000);
    const reply = await upload("/domains/import", numbered(2000).join("\n"));
    expect(reply).toMatchObject(refusal(400, "quota_exceeded", "2,000 names"));
    expect(await listed()).toEqual([]);

    const fit = Number(reply.body.message.match(/(\d+) names fit today/)[1]);
    const { rowsWritten, rowsSpare } = (await get("/budget")).today;
    expect((await importFile(numbered(fit).join("\n"))).accepted).toHaveLength(fit);
    expect(((await written()) - rowsWritten) / rowsSpare).toSatisfy((share) => share > 0.95 && share <= 1);
  });

  it("still lets one name in, be changed and be removed, but not many", async () => {
    await watch("a.com", "b.com");
    await spend(95_000);
    expect(await api("POST", "/domains/bulk-delete", { names: ["a.com", "b.com"] })).toMatchObject(
      refusal(400, "quota_exceeded"),
    );
    await post("/domains", { fqdn: "urgent.com" });
    await must("PATCH", "/domains/a.com", { paused: true });
    await must("DELETE", "/domains/b.com");
    expect(await listed()).toEqual(["a.com", "urgent.com"]);
  });
});
