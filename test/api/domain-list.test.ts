import { expect, it } from "vitest";
import { internet, START } from "../support/internet.ts";
import { runFor } from "../support/worker.ts";
import { addHook, api, everyPage, fqdnsOf, get, listed, must, numbered, post, refusal, watch } from "./client.ts";

const DAY = 86_400_000;
const CAFE = "xn--caf-dma.com";

/** Five names that differ in everything that a list can filter or sort by. */
async function seed() {
  const { registries } = internet;
  const { id } = await addHook();
  registries.set("late.com", { stage: "redemptionPeriod", expiresAt: START - 40 * DAY });
  registries.set("gone.com", { stage: "pendingDelete", expiresAt: START - 70 * DAY });
  registries.rdapFault = ({ name }) => (name === "mute.org" ? new Response("", { status: 500 }) : undefined);
  registries.whoisFault = () => "???";
  await watch({
    fqdn: "café.com",
    purpose: "own",
    label: "Ärzte & Söhne 100%",
    tags: ["harbour", "eu"],
    channels: [id],
  });
  internet.dns.set(CAFE, { TXT: [] });
  await runFor(1);
  await watch({ fqdn: "late.com", tags: ["harbour"] }, "gone.com", "mute.org");
  await runFor(2);
  await watch({ fqdn: "idle.com", paused: true, tags: ["harbour east"] });
  return id;
}

it("filters by each field, and by several together", async () => {
  const channel = await seed();
  const expected = {
    "status=pendingDelete,redemptionPeriod": ["gone.com", "late.com"],
    "purpose=own": [CAFE],
    "purpose=watch": ["gone.com", "idle.com", "late.com", "mute.org"],
    "tag=harbour": ["late.com", CAFE],
    "tag=harbour&purpose=watch": ["late.com"],
    "paused=true": ["idle.com"],
    "paused=false&status=unknown": ["mute.org"],
    [`channel=${channel}`]: [CAFE],
    "problem=noChannel": ["gone.com", "idle.com", "late.com", "mute.org"],
    "problem=checkFailing": ["mute.org"],
    "problem=findings": [CAFE],
    "problem=renewalUnconfirmed": [],
    "problem=any": ["mute.org", CAFE],
    "names=GONE.com,café.com,other.com": ["gone.com", CAFE],
    "q=LE.c": ["idle.com"],
    "q=CAFÉ": [CAFE],
    "q=ärzte": [CAFE],
    "q=ÄRZTE %26 SÖHNE": [CAFE],
    "q=hxxp://late[.]com/x": ["late.com"],
    "q=gone.com.": ["gone.com"],
    "q=%25": [CAFE],
    "q=_": [],
    [`q=${"абвгдежзийклмнопрстуфхцчшщъыьэюяαβγδεζηθικλμνξοπρστυφχψωáéíóú".repeat(4)}`]: [],
  };
  const found = await Promise.all(Object.keys(expected).map(async (query) => [query, await listed(query)]));
  expect(Object.fromEntries(found)).toEqual(expected);
});

it("sorts by each key, both ways, across pages", async () => {
  await seed();
  const expected = {
    name: ["gone.com", "idle.com", "late.com", "mute.org", CAFE],
    status: ["gone.com", "late.com", CAFE, "idle.com", "mute.org"],
    expires: ["gone.com", "late.com", CAFE, "idle.com", "mute.org"],
    drop: ["gone.com", "late.com", "idle.com", "mute.org", CAFE],
    checked: ["idle.com", CAFE, "mute.org", "gone.com", "late.com"],
    added: [CAFE, "gone.com", "late.com", "mute.org", "idle.com"],
  };
  for (const [sort, names] of Object.entries(expected)) {
    expect(fqdnsOf(await everyPage(`/domains?limit=2&sort=${sort}`)), sort).toEqual(names);
    expect(fqdnsOf(await everyPage(`/domains?limit=2&sort=${sort}&order=desc`)), sort).toEqual(names.toReversed());
  }
});

it("skips and repeats nothing when the list changes between pages", async () => {
  await watch("b.com", "c.com", "d.com", "e.com");
  const { nextCursor } = await get("/domains?limit=2");
  await must("DELETE", "/domains/c.com");
  await watch("a.com");
  expect(await get(`/domains?limit=2&cursor=${nextCursor}`)).toMatchObject({
    items: [{ fqdn: "d.com" }, { fqdn: "e.com" }],
    nextCursor: null,
  });
});

it("gives a total where it can count without reading the watchlist", async () => {
  await watch(...numbered(5).map((fqdn, index) => ({ fqdn, tags: index < 3 ? ["b", "A"] : ["b"] })));
  await post("/domains", { fqdn: "own.com", purpose: "own" });
  const queries = ["", "tag=A", "purpose=watch", "status=unknown", "q=name", "q=own"];
  const pages = await Promise.all(queries.map((query) => get(`/domains?limit=2&${query}`)));
  expect(pages.map(({ total }) => total)).toEqual([6, 3, 5, 6, null, 1]);
  expect((await get("/tags")).items).toEqual([
    { tag: "A", names: 3 },
    { tag: "b", names: 5 },
  ]);
});

it.each([
  "limit=0",
  "limit=501",
  "limit=x",
  "cursor=nonsense",
  "sort=fqdn;--",
  "status=free",
  "paused=maybe",
  "names=a_b.com",
])("refuses ?%s", async (query) => {
  const reply = await api("GET", `/domains?${query}`);
  expect(reply).toMatchObject(refusal(400, "validation_failed"));
  expect(reply.body.details[0].field).toContain(query.split("=")[0]);
});
