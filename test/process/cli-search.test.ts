import Papa from "papaparse";
import { beforeEach, describe, expect, it } from "vitest";
import { DORMANT } from "../../scripts/simulator/dns.ts";
import { dropwatch, jsonOf, linesOf, start, useWorker, worker } from "./support/cli.ts";

useWorker();

const MINUTE = 60_000;

function free(...names) {
  for (const name of names) worker.internet.registries.set(name, { stage: "available" });
  return names;
}
const manyFree = (stem, length) => free(...Array.from({ length }, (_, index) => `${stem}${index}.com`));

beforeEach(() => {
  const { internet } = worker;
  internet.now += 120 * MINUTE;
  internet.registries.asked.length = 0;
  internet.registries.rdapFault = internet.registries.whoisFault = undefined;
});

function breakRegistryFor(broken) {
  const { registries } = worker.internet;
  registries.rdapFault = ({ name }) => (name === broken ? new Response("", { status: 500 }) : undefined);
  registries.whoisFault = ({ name }) => (name === broken ? "???" : undefined);
}

describe("lookup", () => {
  it("shows a registration, and the server's reply without its escape sequences", async () => {
    worker.internet.registries.whoisFault = ({ name }) =>
      `Domain Name: ${name}\r\nRegistrar: Quay\x1b[2J Names\r\nCreation Date: 2020-02-03T00:00:00Z\r\nName Server: ns1.example.net\r\n`;
    worker.internet.registries.rdapFault = () => new Response("", { status: 500 });
    const { code, stdout } = await dropwatch("lookup quay.com --raw");
    expect(code).toBe(0);
    expect(stdout).toMatch(/Status +registered\n.*Created +2020-02-03/s);
    expect(stdout).toContain("│ Registrar: Quay[2J Names\n");
    expect(stdout).not.toMatch(/(?!\n)\p{Cc}/u);
  });

  it("exits 3 when the registry gives no answer", async () => {
    breakRegistryFor("mute.com");
    expect(await dropwatch("lookup mute.com")).toMatchObject({
      code: 3,
      stdout: expect.stringMatching(/Status +indeterminate/),
    });
  });
});

describe("available", () => {
  it("prints only free names, though a held or lapsed name is out of DNS too", async () => {
    free("open.com");
    for (const stage of ["held", "redemptionPeriod", "reserved"])
      worker.internet.registries.set(`${stage.toLowerCase()}.com`, { stage });
    expect(await dropwatch("available taken.com held.com open.com redemptionperiod.com reserved.com")).toEqual({
      code: 0,
      stdout: "open.com\n",
      stderr: "5 names: 1 free, 4 taken, 0 unknown.\n",
    });
  });

  it("combines words with prefixes, suffixes and TLDs, also a word that could be a heading", async () => {
    const names = free("name.net", "getname-app.com", "dock-app.net");
    const { stdout, stderr } = await dropwatch("available name dock --prefix ,get --suffix=,-app --tld com,net");
    expect(linesOf(stdout)).toEqual(names);
    expect(stderr).toContain("16 names");
  });

  it("takes the top words of a table on standard input", async () => {
    free("first.com", "second.com", "third.com");
    const input = "word,rank\nthird,3\nfirst,1\nsecond,2\n";
    expect((await dropwatch("available --top 2 --tld com", { input })).stdout).toBe("first.com\nsecond.com\n");
  });

  it("reports a name that got no answer, or is no name, and never as free", async () => {
    breakRegistryFor(free("unanswered.com")[0]);
    const { code, stdout, stderr } = await dropwatch("available unanswered.com bad_name.com");
    expect({ code, stdout }).toEqual({ code: 3, stdout: "" });
    expect(stderr).toMatch(/^bad_name.com: A label.*\nunanswered.com: Unknown/);
  });

  it("labels DNS-only results in every form, and verifies them when they are piped back", async () => {
    free("open.com");
    worker.internet.registries.set("held.com", { stage: "held" });
    const line = "available open.com held.com taken.com --dns-only";
    const { code, stdout, stderr } = await dropwatch(line);
    expect(code).toBe(0);
    expect(linesOf(stdout)).toEqual(["open.com  # unverified: not in DNS", "held.com  # unverified: not in DNS"]);
    expect(stderr).not.toContain("free");
    expect((await dropwatch(`${line} --csv`)).stdout).toContain("held.com,held.com,unverified,false");
    expect((await jsonOf(line)).items[0]).toMatchObject({ status: "indeterminate", verified: false });
    expect(worker.internet.registries.asked).toEqual([]);
    expect((await dropwatch("available", { input: stdout })).stdout).toBe("open.com\n");
  });

  it("writes CSV in which a registrar's name cannot run as a formula", async () => {
    free("open.com");
    worker.internet.registries.set("sly.com", { stage: "held", registrar: '=cmd("x");@SUM(1), Ltd' });
    const { data } = Papa.parse((await dropwatch("available open.com sly.com --csv")).stdout.trim(), { header: true });
    expect(data).toMatchObject([
      { fqdn: "open.com", status: "available", verified: "true" },
      { fqdn: "sly.com", status: "registered", registrar: `'=cmd("x");'@SUM(1), Ltd` },
    ]);
  });

  it("waits for the registry's pace, with a progress bar, and loses no name", async () => {
    const names = manyFree("paced", 60);
    const { child, ended } = start(["available"], { input: names.join("\n"), terminal: true });
    child.stderr.on("data", (text) => {
      if (text.includes("waiting")) worker.internet.now += MINUTE;
    });
    const { code, stdout, stderr } = await ended;
    expect(code).toBe(0);
    expect(linesOf(stdout)).toEqual(names);
    expect(stderr).toMatch(/█+░+ \d+ of 60, waiting 1 s/);
    expect(stderr.endsWith("\x1b[K60 names: 60 free, 0 taken, 0 unknown.\n")).toBe(true);
  });

  it("gives up on a registry that throttles, after the others have had their turn", async () => {
    worker.internet.registries.rdapFault = ({ name }) =>
      name.endsWith(".com") ? new Response("", { status: 429, headers: { "retry-after": "3600" } }) : undefined;
    const input = [...manyFree("stuck", 1000), ...free("last.org")].join("\n");
    const { code, stdout, stderr } = await dropwatch("available --max-wait 0", { input });
    expect({ code, stdout }).toEqual({ code: 3, stdout: "last.org\n" });
    expect(stderr).toContain("stuck999.com: Not checked");
    expect(stderr).toContain("1 free, 0 taken, 1,000 unknown");
  });

  it("stops asking, quietly, when the reader has closed the pipe", async () => {
    const { child, ended } = start(["available"], { input: manyFree("unread", 200).join("\n") });
    child.stdout.destroy();
    expect(await ended).toMatchObject({ code: 141, stderr: "" });
  });
});

describe("lookalikes", () => {
  it("generates them without looking anything up", async () => {
    const before = worker.internet.contacted.length;
    const { stdout } = await dropwatch("lookalikes https://www.harbour.com --technique transposition");
    expect(stdout).toMatch(/^habrour.com +transposition$/m);
    expect(stdout).not.toContain("omission");
    expect(worker.internet.contacted).toHaveLength(before);
  });

  it("finds the registered ones and those with mail, and watches what it lists", async () => {
    const top = "lookalikes harbour.com --technique omission --top 5";
    const [mailing, parked, unknown, ...rest] = (await jsonOf(top)).items.map(({ fqdn }) => fqdn);
    free(unknown, ...rest);
    worker.internet.dns.set(parked, DORMANT);
    breakRegistryFor(unknown);

    const registered = await dropwatch(`${top} --registered`);
    expect(linesOf(registered.stdout).map((line) => line.split(/ +/))).toEqual([
      ["NAME", "TECHNIQUE", "STATUS", "ADDRESS", "MAIL"],
      [mailing, "omission", "registered", "192.0.2.10", "mx.example.net"],
      [parked, "omission", "registered", "-", "-"],
    ]);
    expect(registered).toMatchObject({ code: 3, stderr: expect.stringContaining(`${unknown}: Unknown`) });

    await dropwatch(`${top} --with-mail --watch --tag harbour`);
    expect((await worker.must("GET", "/domains")).items).toMatchObject([
      { fqdn: mailing, tags: ["harbour"], notifyOn: ["registered", "reregistered", "activated"] },
    ]);
  });
});
