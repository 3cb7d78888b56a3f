import { describe, expect, it } from "vitest";
import { addHook, api, costOf, fqdnsOf, get, listed, numbered, post, refusal, watch } from "./client.ts";

describe("bulk add", () => {
  it("takes as many queries for 1,000 names as for 2", async () => {
    const add = (names) => post("/domains/bulk", { domains: names.map((fqdn) => ({ fqdn, cadenceMinutes: 60 })) });
    await add(["first.com"]);
    const few = await costOf(() => add(numbered(2, "few")));
    const many = await costOf(() => add(numbered(1000)));
    expect(many.result.accepted).toHaveLength(1000);
    expect(many).toMatchObject({ queries: few.queries, subrequests: 0 });
    expect(many.queries).toSatisfy((queries) => queries > 0 && queries < 15);
  });

  it("sorts entries into accepted, rejected and duplicates", async () => {
    await watch("old.com");
    const domains = [
      "a.com",
      { fqdn: "b.com", label: "B" },
      "A.COM",
      "old.com",
      "nope",
      { fqdn: "c.com", paused: 1 },
      null,
      7,
    ];
    const { accepted, rejected, duplicates, budgetBefore, budgetAfter } = await post("/domains/bulk", { domains });
    expect(fqdnsOf(accepted)).toEqual(["a.com", "b.com"]);
    expect(duplicates).toEqual(["a.com", "old.com"]);
    expect(rejected.map(({ input }) => input)).toEqual(["nope", "c.com", "null", "7"]);
    expect(rejected[1].reason).toContain("paused");
    expect([budgetBefore.names, budgetAfter.names]).toEqual([1, 3]);
  });

  it("gives the default channels only to names that choose none", async () => {
    const [usual, other] = [await addHook({ default: true }), await addHook()];
    await watch("a.com", { fqdn: "b.com", channels: [other.id] }, { fqdn: "c.com", channels: [] });
    expect((await get("/domains")).items.map(({ channels }) => channels)).toEqual([[usual.id], [other.id], []]);
  });

  it("refuses more than 1,000", async () => {
    expect(await api("POST", "/domains/bulk", { domains: numbered(1001) })).toMatchObject(
      refusal(400, "validation_failed", "at most 1000"),
    );
    expect(await listed()).toEqual([]);
  });
});

describe("bulk edit and delete", () => {
  const seed = () =>
    watch({ fqdn: "a.com", tags: ["harbour", "eu"] }, { fqdn: "b.com", tags: ["harbour"], label: "Old" }, "c.com");

  it("edit a tag's names, and can rename the tag", async () => {
    await seed();
    const edit = { tag: "harbour", set: { purpose: "own" }, addTags: ["port"], removeTags: ["harbour"] };
    expect(await post("/domains/bulk-edit", edit)).toEqual({ matched: 2, changed: 2, notFound: [], nextCursor: null });
    expect((await get("/domains")).items).toMatchObject([
      { purpose: "own", tags: ["eu", "port"] },
      { purpose: "own", tags: ["port"], label: "Old" },
      { purpose: "watch", tags: [] },
    ]);
  });

  it("count what was found, and what needed a change", async () => {
    await seed();
    const names = ["https://A.com/", "a.com", "b.com", "z.com", "Z.com"];
    expect(await post("/domains/bulk-edit", { names, set: { label: "Old" } })).toMatchObject({
      matched: 2,
      changed: 1,
      notFound: ["z.com"],
    });
  });

  it("delete by names or by tag", async () => {
    await seed();
    expect(await post("/domains/bulk-delete", { tag: "eu" })).toMatchObject({ changed: 1 });
    expect(await post("/domains/bulk-delete", { names: ["a.com", "c.com"] })).toMatchObject({
      changed: 1,
      notFound: ["a.com"],
    });
    expect(await listed()).toEqual(["b.com"]);
    expect((await get("/budget")).names).toBe(1);
  });

  it.each([{}, { names: [] }, { tag: "" }, { names: ["a.com"], tag: "harbour" }, { names: ["a.com", "not a name"] }])(
    "delete nothing for the selection %j",
    async (selection) => {
      await seed();
      expect(await api("POST", "/domains/bulk-delete", selection)).toMatchObject(refusal(400, "validation_failed"));
      expect(await listed()).toHaveLength(3);
    },
  );

  it("change nothing if one name would get too many tags", async () => {
    await seed();
    const reply = await api("POST", "/domains/bulk-edit", { names: ["c.com", "a.com"], addTags: numbered(19) });
    expect(reply).toMatchObject(refusal(400, "validation_failed", "at most 20 tags"));
    expect((await get("/tags")).items).toHaveLength(2);
  });
});
