import { describe, expect, it } from "vitest";
import { stagesOf } from "../../src/lifecycle/stages.ts";

describe("a TLD's timetable", () => {
  it("is the usual one for a gTLD, with a release time only where one is reported", () => {
    expect(stagesOf("shop")).toMatchObject({ known: true, redemption: [30, 30], pendingDelete: [5, 5], release: null });
    expect(stagesOf("com").release).toMatchObject({ timeZone: "America/New_York", hour: 14 });
  });

  it.each(["gr", "gov", "xn--p1ai"])("is not guessed for .%s", (tld) => {
    expect(stagesOf(tld)).toMatchObject({ known: false, pendingDelete: [0, 90] });
  });
});
