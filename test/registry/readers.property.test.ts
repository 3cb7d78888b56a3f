import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readRdap } from "../../src/registry/rdap/read.ts";
import { decodeReply } from "../../src/registry/whois/decode.ts";
import { MAX_LINE_LENGTH } from "../../src/registry/whois/lines.ts";
import { readWhois } from "../../src/registry/whois/read.ts";

const NAME = "kiosk.com";
const check = (...property) => fc.assert(fc.property(...property), { seed: 43, numRuns: 1000 });

const noise = fc.oneof(fc.string({ unit: "binary", maxLength: 400 }), fc.lorem({ maxCount: 60, mode: "sentences" }));

/** Text made of the pieces that the reader looks for, which reaches far more of it than random text does. */
const whoisLike = fc
  .array(
    fc.constantFrom(
      ...["Domain", "Status", "Expires", "Name Server", "Registrar", "not", "found", "No match", "free", "reserved"],
      ...[NAME, "2031-05-04", "31/31/9999", "10:20:30+99", "wait 5 seconds", "__proto__", "\ud800", "\u0000"],
      ...[": ", ": ", " ", " ", "\n", "\n", "\n\n", "% ", "[", "]", "(", "....", " / ", "\t"],
    ),
    { maxLength: 80, size: "max" },
  )
  .map((pieces) => pieces.join(""));

function expectSound({ status, registration }) {
  expect(status).toMatch(/^(registered|redemptionPeriod|pendingDelete|available|reserved|indeterminate)$/);
  if (!registration) return;
  const { createdAt, changedAt, expiresAt, registrar, eppStatuses, nameservers } = registration;
  for (const date of [createdAt, changedAt, expiresAt]) expect(date === null || Number.isInteger(date)).toBe(true);
  for (const text of [registrar ?? "-", ...eppStatuses, ...nameservers])
    expect(text).toMatch(/^[^\p{Cc}\p{Cs}]{1,253}$/u);
}

/** The text that regular expressions are run over while `work` runs: in all, and at most at once. */
function scannedBy(work) {
  const scanned = { total: 0, longest: 0 };
  const exec = RegExp.prototype.exec;
  let last = [];
  RegExp.prototype.exec = function (text) {
    // A global search or a split comes back to the same text for each match, and moves on through it.
    if (last[0] !== this || last[1] !== text) {
      scanned.total += text.length + 1;
      scanned.longest = Math.max(scanned.longest, text.length);
    }
    last = [this, text];
    return exec.call(this, text);
  };
  try {
    work();
  } finally {
    RegExp.prototype.exec = exec;
  }
  return scanned;
}

describe("the WHOIS reader", () => {
  it("gives a sound result for any text", () => {
    check(whoisLike, (text) => {
      expectSound(readWhois(text, NAME));
      expectSound(readWhois(`Domain: ${NAME}\n${text}`, NAME));
    });
  });

  it('never makes "available" of noise', () => {
    check(noise, (text) => readWhois(text, NAME).status === "indeterminate");
    check(fc.uint8Array({ maxLength: 600 }), (bytes) => readWhois(decodeReply(bytes), NAME).status === "indeterminate");
  });

  it('never makes "available" of a record, whatever follows it', () => {
    const record = `Domain Name: ${NAME}\nCreation Date: 2011-05-04\n\n`;
    check(whoisLike, (text) => readWhois(record + text, NAME).status !== "available");
  });

  it('never makes "available" of a record that breaks off', () => {
    const record = `% Is a name available? Ask us.\nDomain: ${NAME}\nStatus: NOT AVAILABLE\nAvailable: 2031-06-04\n`;
    for (let length = 0; length <= record.length; length++) {
      expect(readWhois(record.slice(0, length), NAME).status).not.toBe("available");
    }
  });

  it("does work in proportion to the reply", () => {
    const work = (text) => scannedBy(() => readWhois(text, NAME)).total;
    fc.assert(
      fc.property(whoisLike, (text) => work(`${text}\n`.repeat(40)) <= 5 * work(`${text}\n`.repeat(10))),
      { seed: 43, numRuns: 100 },
    );
  });

  it.each([" ", ".", "a.", "(", "no ", "1-", "Status: a, "])("shows no pattern more than a line of %j", (piece) => {
    const { longest } = scannedBy(() => readWhois(piece.repeat(20_000), NAME));
    expect(longest).toBeGreaterThan(0);
    // A pattern may backtrack, but only within this much text.
    expect(longest).toBeLessThanOrEqual(2 * MAX_LINE_LENGTH);
  });
});

describe("the RDAP reader", () => {
  const member = fc.constantFrom("roles", "entities", "vcardArray", "eventAction", "eventDate", "ldhName", "dsData");
  const word = fc.constantFrom("registrar", "abuse", "expiration", "fn", "2031-05-04", "2031-99-99", "a.example");
  const odd = fc.anything({ key: member, values: [word, noise, fc.integer(), fc.constant(null)], maxDepth: 4 });

  it("gives a sound record whatever its members hold", () => {
    const members = fc.record({ status: odd, events: odd, entities: odd, nameservers: odd, secureDNS: odd });
    check(members, (domain) => {
      const reading = readRdap(200, JSON.stringify({ ...domain, ldhName: NAME }), NAME);
      expect(reading.status).toBe("registered");
      expectSound(reading);
    });
  });

  it('never makes "available" of any code but 404', () => {
    const code = fc.integer({ min: 200, max: 599 }).filter((status) => status !== 404);
    const body = fc.oneof(noise, fc.json(), fc.constantFrom("", '{"errorCode":404}'));
    check(code, body, (status, text) => readRdap(status, text, NAME).status !== "available");
  });

  it('never makes "available" of a 404 with noise for a body', () => {
    const body = fc.oneof(noise, fc.json()).filter((text) => text.trim() !== "");
    check(body, (text) => readRdap(404, text, NAME).status === "indeterminate");
  });

  it("does not descend into nesting without end", () => {
    const entities = `${'[{"roles":["registrar"],"entities":'.repeat(5000)}[]${"}]".repeat(5000)}`;
    expect(readRdap(200, `{"ldhName":"${NAME}","entities":${entities}}`, NAME).status).toBe("registered");
  });

  it("shows no pattern more than a few lines, however long a text is", () => {
    const long = "exceeded ".repeat(20_000);
    const bodies = [
      [404, { errorCode: 404, description: long, remarks: [{ title: long }] }],
      [200, { ldhName: NAME, status: long, events: { eventAction: "expiration", eventDate: long } }],
    ];
    for (const [status, body] of bodies) {
      expect(scannedBy(() => readRdap(status, JSON.stringify(body), NAME)).longest).toBeLessThanOrEqual(2000);
    }
  });
});
