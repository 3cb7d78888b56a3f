import ICAL from "ical.js";
import parseMetrics from "parse-prometheus-text-format";
import { describe, expect, it } from "vitest";
import { internet, START } from "../support/internet.ts";
import { runFor } from "../support/worker.ts";
import { addHook, api, get, post, watch } from "./client.ts";

const DAY = 86_400_000;
const LABEL = `Müller; Söhne, \\n BEGIN:VEVENT ${"港🚢".repeat(30)}`;

async function seed() {
  internet.registries.set("ours.com", { expiresAt: Date.parse("2027-06-30T23:30:00Z") });
  internet.registries.set("theirs.com", { stage: "pendingDelete" });
  const ours = { fqdn: "ours.com", purpose: "own", label: LABEL, tags: ["harbour", "a,b"] };
  await watch(ours, "theirs.com", "quiet.com");
  await runFor(2);
}

describe("/calendar.ics", () => {
  async function read(query = "") {
    const calendar = new ICAL.Component(ICAL.parse(await get(`/calendar.ics${query}`)));
    return calendar.getAllSubcomponents("vevent").map((entry) => new ICAL.Event(entry));
  }

  it("has our expiries as whole days, and drops as windows", async () => {
    await seed();
    const [expiry, drop, ...rest] = await read();
    expect(rest).toEqual([]);
    expect([expiry.summary, `${expiry.startDate}`, `${expiry.endDate}`]).toEqual([
      `ours.com expires (${LABEL})`,
      "2027-06-30",
      "2027-07-01",
    ]);
    expect(expiry.component.getFirstProperty("categories").getValues()).toEqual(["harbour", "a,b"]);
    const { earliest, latest } = (await get("/domains/theirs.com")).forecast;
    expect([drop.summary, drop.startDate.toJSDate(), drop.endDate.toJSDate()]).toEqual([
      "theirs[.]com should drop",
      new Date(earliest),
      new Date(latest),
    ]);
  });

  it("folds its lines at 75 bytes", async () => {
    await seed();
    const { body, headers } = await api("GET", "/calendar.ics");
    expect(headers.get("content-type")).toBe("text/calendar; charset=utf-8");
    expect(Math.max(...body.split("\r\n").map((line) => new TextEncoder().encode(line).length))).toBe(75);
  });

  it("moves an entry when the name is renewed, under the same id", async () => {
    await seed();
    const [before] = await read("?tag=harbour");
    internet.registries.set("ours.com", { expiresAt: Date.parse("2028-06-30T23:30:00Z") });
    await post("/check/ours.com");
    await runFor(1);
    expect((await read("?tag=harbour")).map(({ uid, startDate }) => [uid, `${startDate}`])).toEqual([
      [before.uid, "2028-06-30"],
    ]);
    expect(await read("?tag=other")).toEqual([]);
  });
});

describe("/metrics", () => {
  async function scrape() {
    const families = parseMetrics(await get("/metrics"));
    expect(families.filter(({ type, help }) => type === "UNTYPED" || !help)).toEqual([]);
    return (name, labels = {}) => {
      const { metrics } = families.find((family) => family.name === `dropwatch_${name}`);
      const sample = metrics.find((sample) =>
        Object.entries(labels).every(([key, value]) => sample.labels?.[key] === value),
      );
      return sample && Number(sample.value ?? sample.count);
    };
  }

  it("can be read before the first run", async () => {
    const value = await scrape();
    expect([value("domains", { status: "registered" }), value("last_run_timestamp_seconds")]).toEqual([0, undefined]);
  });

  it("has expiries, statuses, look-ups, the outbox and the budget", async () => {
    await addHook({ default: true });
    internet.receivers.fault = () => new Response("", { status: 500 });
    internet.sites.set("ours.com", { certificate: { expiresAt: START + 40 * DAY } });
    await seed();
    const [value, { forecast }, budget] = [await scrape(), await get("/domains/theirs.com"), await get("/budget")];
    const registry = "rdap.verisign.com";

    expect(value("domain_expiry_timestamp_seconds", { domain: "ours.com" })).toBe(
      Date.parse("2027-06-30T23:30:00Z") / 1000,
    );
    expect(value("certificate_expiry_timestamp_seconds", { domain: "ours.com" })).toBe((START + 40 * DAY) / 1000);
    expect(value("drop_earliest_timestamp_seconds", { domain: "theirs.com" })).toBe(
      Date.parse(forecast.earliest) / 1000,
    );
    expect(value("domains", { status: "registered" })).toBe(2);
    expect(value("lookups_total", { registry, result: "pendingDelete" })).toBe(2);
    expect(value("lookup_duration_seconds")).toBe(internet.registries.asked.length);
    expect(value("outbox_deliveries", { state: "pending" })).toBe(1);
    expect(value("last_run_timestamp_seconds")).toBe(internet.now / 1000);
    expect(value("budget_needed_per_minute")).toBe(budget.neededPerMinute);
    expect(value("d1_rows_today", { kind: "written" })).toBe(budget.today.rowsWritten);
  });
});
