import { env } from "cloudflare:workers";
import { expect, it } from "vitest";
import { add, names } from "../support/watching.ts";
import { api, must, runFor } from "../support/worker.ts";

const statusOf = async (path) => (await api("GET", path)).status;
const readToday = async () => (await must("GET", "/budget")).today.rowsRead;

it("counts the rows that many small requests read", async () => {
  await add(names(500));
  const before = await readToday();
  for (let search = 0; search < 12; search++) await must("GET", "/domains?q=nothing");
  expect(await readToday()).toBeGreaterThan(before + 4000);
});

it("keeps the last of the day's reads for runs and for requests that read little", async () => {
  await add("examp1e.com");
  await env.DB.exec("UPDATE usage SET rows_read = 4200000");
  for (const path of ["/domains?q=a", "/domains?sort=expires", "/domains/export", "/events?tag=a", "/calendar.ics"]) {
    expect((await api("GET", path)).body, path).toMatchObject({ error: "quota_exhausted" });
  }
  for (const path of ["/domains", "/domains?names=examp1e.com", "/overview", "/events"]) {
    expect(await statusOf(path), path).toBe(200);
  }
  await runFor(1);
  expect((await must("GET", "/domains/examp1e.com")).status).toBe("registered");
});
