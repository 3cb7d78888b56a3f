import { describe, expect, it } from "vitest";
import { internet } from "../support/internet.ts";
import { api, costOf, get, refusal, watch } from "./client.ts";

function breakRegistries() {
  internet.registries.rdapFault = () => new Response("", { status: 500 });
  internet.registries.whoisFault = () => "???";
}

describe("GET /lookup/:name", () => {
  it("answers for the registrable name, with the raw reply only on request", async () => {
    internet.registries.set("quay.com", { stage: "pendingDelete" });
    const found = await get("/lookup/shop.quay.com");
    expect(found).toMatchObject({
      registrable: "quay.com",
      status: "pendingDelete",
      server: "rdap.verisign.com",
      raw: null,
    });
    expect(Date.parse(found.forecast.latest)).toBeGreaterThan(internet.now);
    expect(JSON.parse((await get("/lookup/quay.com?raw=true")).raw).ldhName).toBe("quay.com");
  });

  it("keeps an answer for a minute, unless it is asked afresh", async () => {
    const statusAfter = async (stage, query = "") => {
      internet.registries.set("quay.com", { stage });
      return (await get(`/lookup/quay.com${query}`)).status;
    };
    expect(await statusAfter("registered")).toBe("registered");
    internet.now += 59_000;
    expect(await statusAfter("redemptionPeriod")).toBe("registered");
    expect(await statusAfter("redemptionPeriod", "?fresh=true")).toBe("redemptionPeriod");
    internet.now += 60_000;
    expect(await statusAfter("pendingDelete")).toBe("pendingDelete");
  });

  it("does not keep a failure", async () => {
    breakRegistries();
    expect(await get("/lookup/quay.com")).toMatchObject({
      status: "indeterminate",
      reason: "serverError",
      verified: false,
    });
    internet.registries.rdapFault = undefined;
    expect((await get("/lookup/quay.com")).status).toBe("registered");
  });

  it("words a free name as not registered, and doubts a registry that finds nothing at all", async () => {
    internet.registries.set("open.com", { stage: "available" });
    expect(await get("/lookup/open.com")).toMatchObject({
      status: "available",
      message: expect.stringContaining("Not registered"),
    });
    internet.registries.rdapFault = () => new Response(null, { status: 404 });
    internet.registries.whoisFault = () => "";
    expect(await get("/lookup/quay.com")).toMatchObject({ status: "indeterminate", reason: "unwitnessed" });
  });

  it("asks a watched name's own server", async () => {
    await watch({ fqdn: "quay.com", server: "whois.example.net" });
    expect(await get("/lookup/quay.com")).toMatchObject({ source: "whois", server: "whois.example.net" });
  });
});

describe("GET /dns/:name", () => {
  it("gives the types asked for, also under a service label", async () => {
    expect((await get("/dns/quay.com?type=mx,a")).records.map(({ type }) => type)).toEqual(["MX", "A"]);
    expect((await get("/dns/_DMARC.quay.com?type=TXT")).records).toMatchObject([
      { name: "_dmarc.quay.com", value: "v=DMARC1; p=reject" },
    ]);
  });

  it("tells a failed query from a name that does not exist", async () => {
    internet.registries.set("open.com", { stage: "available" });
    expect(await get("/dns/open.com")).toMatchObject({ exists: false, delegated: false, errors: [] });
    internet.dns.set("lame.com", { state: "lame" });
    expect(await get("/dns/lame.com?type=A")).toMatchObject({ exists: null, delegated: null, errors: [{ type: "A" }] });
  });
});

describe("GET /inspect/:name", () => {
  const failedIn = (inspection) => Object.keys(inspection).filter((part) => inspection[part]?.error);

  it("gives every part of a healthy name", async () => {
    const inspection = await get("/inspect/quay.com");
    expect(failedIn(inspection)).toEqual([]);
    expect(inspection).toMatchObject({
      watched: false,
      registration: { data: { registrar: "Harbour Names Ltd" } },
      site: { data: { serving: true } },
      mail: { data: { servers: ["mx.example.net"] } },
      certificate: { data: { source: "served" } },
      hosting: { data: [{ asn: 64500 }] },
    });
  });

  it("gives the other parts when the registry fails", async () => {
    breakRegistries();
    const inspection = await get("/inspect/quay.com");
    expect(failedIn(inspection)).toEqual(["registration"]);
    expect(inspection.dns.data.delegated).toBe(true);
  });

  it("stays within 50 subrequests, and still hears the registry, when DNS takes all it can", async () => {
    internet.dns.set("quay.com", {
      TXT: [`v=spf1 ${[..."abcdefghij"].map((host) => `include:${host}.example.net`).join(" ")} -all`],
    });
    internet.dns.fault = ({ resolver }) => (resolver === "cloudflare" ? { state: "lame" } : undefined);
    internet.registries.rdapFault = () => new Response("", { status: 500 });
    const { result, subrequests } = await costOf(() => get("/inspect/quay.com?subdomains=true"));
    expect(subrequests).toSatisfy((count) => count > 40 && count <= 50);
    expect(result.registration.data).toMatchObject({ status: "registered", source: "whois" });
  });
});

it.each(["lookup", "dns", "inspect", "lookalikes"])("GET /%s refuses an address, and asks nobody", async (route) => {
  expect(await api("GET", `/${route}/192.0.2.1`)).toMatchObject(refusal(400, "validation_failed", "IP address"));
  expect(internet.contacted).toEqual([]);
});
