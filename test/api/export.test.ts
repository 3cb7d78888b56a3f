import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { Settable } from "../../src/api/schemas/settable.ts";
import { addHook, api, fqdnsOf, get, must, numbered, post, upload, watch } from "./client.ts";

const EVERY_SETTING = {
  purpose: "own",
  label: '=HYPERLINK("x");@café, «ünï»',
  tags: ["harbour", "a,b", "+1", "[x]"],
  paused: true,
  cadenceMinutes: 1440,
  healthCadenceMinutes: 30,
  channels: [],
  notifyOn: ["dropping", "expiring"],
  server: "whois.example.net:4343",
  manualExpiresAt: "2027-09-30T00:00:00.000Z",
  alertOnAddressChange: true,
  mutedFindings: ["spfMissing"],
  maintenance: { from: "2027-02-01T00:00:00.000Z", until: "2027-02-02T00:00:00.000Z" },
};

describe.each(["csv", "json"])("an export as %s", (format) => {
  async function exported(query = "") {
    const { body, headers } = await api("GET", `/domains/export?format=${format}&${query}`);
    expect(headers.get("content-disposition")).toBe(`attachment; filename="dropwatch-2027-01-11.${format}"`);
    return format === "json" ? JSON.stringify(body) : body;
  }
  const namesIn = (file) =>
    fqdnsOf(format === "json" ? JSON.parse(file).domains : Papa.parse(file.trim(), { header: true }).data);

  it("imports again with every setting", async () => {
    expect(Object.keys(EVERY_SETTING)).toEqual(Object.keys(Settable.shape));
    const [, other] = [await addHook({ default: true }), await addHook()];
    await watch(
      { fqdn: "café.de", ...EVERY_SETTING, channels: [other.id] },
      { fqdn: "silent.com", notifyOn: [], channels: [], label: "007" },
      "plain.com",
      "someone.github.io",
    );
    const [{ items }, file] = [await get("/domains"), await exported()];
    await post("/domains/bulk-delete", { names: fqdnsOf(items) });
    expect((await upload("/domains/import", file)).body.rejected).toEqual([]);
    expect((await get("/domains")).items).toEqual(items);
  });

  it("gives the default channels to names whose own do not exist where it is imported", async () => {
    const gone = await addHook();
    await watch({ fqdn: "quay.com", channels: [gone.id] });
    const file = await exported();
    await must("DELETE", "/domains/quay.com");
    await must("DELETE", `/channels/${gone.id}`);
    const usual = await addHook({ default: true });
    expect((await upload("/domains/import", file)).body.notes.join()).toContain("Channels that do not exist here");
    expect((await get("/domains/quay.com")).channels).toEqual([usual.id]);
  });

  it("is whole whether it is empty, one tag, or several pages long", async () => {
    expect(namesIn(await exported())).toEqual([]);
    await watch(...numbered(2500), { fqdn: "quay.com", tags: ["harbour"] });
    expect(namesIn(await exported())).toEqual([...numbered(2500), "quay.com"]);
    expect(namesIn(await exported("tag=harbour"))).toEqual(["quay.com"]);
  });
});
