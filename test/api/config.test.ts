import { expect, it } from "vitest";
import { api, dumpDatabase, get, must, refusal } from "./client.ts";

const save = (key, value) => must("PUT", `/config/app/${key}`, { value });

it.each([
  ["alertFromAddress", "alerts@example.net"],
  ["webhookHostAllowlist", [" *.Example.org "], ["*.example.org"]],
  ["dashboardUrl", "https://watch.example.net/#/domains", "https://watch.example.net"],
  ["pausedAll", true],
  ["retentionDays", 30],
  ["reminders", { days: [7, 30, 7] }, { days: [30, 7], insistent: false }],
  ["tagReminders", { harbour: { days: [90], insistent: true } }],
  ["tagMaintenance", { harbour: { from: "2027-02-01T00:00:00.000Z", until: "2027-02-02T00:00:00.000Z" } }],
  ["registryServers", { ua: "whois.example.net:43" }],
  ["resolvers", ["google", "https://dns.example.net/resolve"]],
])("saves %s, and brings its default back with null", async (key, value, shown = value) => {
  const defaults = await get("/config/app");
  await save(key, value);
  expect(await get("/config/app")).toEqual({ ...defaults, [key]: shown });
  expect(await save(key, null)).toEqual(defaults);
});

it.each([
  ["resendApiKey", "re_s3cret_0123456789"],
  ["certSpotterApiKey", "k1_s3cret_0123456789"],
  ["heartbeatUrl", "https://hc-ping.com/s3cret"],
])("masks and encrypts %s, and does not take the mask for a value", async (key, value) => {
  const masked = (await save(key, value))[key];
  expect(masked).toBeTruthy();
  expect(masked + (await dumpDatabase())).not.toContain("s3cret");
  expect((await api("PUT", `/config/app/${key}`, { value: masked })).status).toBe(400);
});

it.each([
  ["ADMIN_TOKEN", { value: "x" }],
  ["constructor", { value: "x" }],
  ["retentionDays", { value: 1 }],
  ["retentionDays", {}],
  ["alertFromAddress", { value: "a@example.org\r\nBcc: b@example.org" }],
  ["dashboardUrl", { value: "javascript:alert(1)" }],
  ["heartbeatUrl", { value: "http://hc-ping.com/x" }],
  ["webhookHostAllowlist", { value: ["https://hooks.example.org/x"] }],
  ["resolvers", { value: [] }],
])("refuses %s as %j, and changes nothing", async (key, body) => {
  const before = await get("/config/app");
  expect(await api("PUT", `/config/app/${key}`, body)).toMatchObject(refusal(400, "validation_failed"));
  expect(await get("/config/app")).toEqual(before);
});
