import { randomInt } from "node:crypto";
import { getDomain } from "tldts";
import { hashedSlotOf } from "../../src/lifecycle/ring.ts";
import { DAY } from "../../src/lifecycle/time.ts";
import { DORMANT } from "../simulator/dns.ts";
import type { Internet } from "../simulator/internet.ts";
import { WANTED } from "./watchlist.ts";

/** Changes in the simulated internet, which Dropwatch then has to notice by itself. */
export interface Scene {
  daysAgo: number;
  caption: string;
  play(internet: Internet): void;
}

/** The world around the watchlist, and the faults that the clients' own names have from the start. */
export function setStage(internet: Internet, present: number): void {
  const { dns, sites, registries } = internet;
  // Most names that a visitor searches for are free, and sites take a moment to answer.
  registries.isFree = (name) =>
    name === getDomain(name) && !/^(nic|cymru|example)\./.test(name) && hashedSlotOf(name) % 6 > 0;
  internet.overrides.push({
    http(_request, { pathname }) {
      if (pathname === "/") internet.now += 30 + randomInt(40);
      return undefined;
    },
  });
  dns.set("_dmarc.fernhill-smiles.com", { state: "missing" });
  dns.set("_dmarc.oxbow-legal.org", { TXT: ["v=DMARC1; p=none"] });
  dns.set("gruenfeld-bakery.com", { TXT: ["v=spf1 +all"] });
  sites.set("book.fernhill-dental.com", { certificate: { expiresAt: present + 4 * DAY } });
}

export const SCENES: Scene[] = [
  {
    daysAgo: 35,
    caption: `Nobody has renewed ${WANTED}, and its registrar deletes it.`,
    play: ({ registries }) => registries.set(WANTED, { stage: "redemptionPeriod" }),
  },
  {
    daysAgo: 32,
    caption: "Two more watched names are deleted, and somebody registers a lookalike.",
    play({ registries, dns }) {
      registries.set("gruenfeld-bread.com", { stage: "redemptionPeriod" });
      registries.set("marlowefreight-invoices.net", { stage: "redemptionPeriod" });
      registries.register("rnarlowe-freight.com", { registrar: "Quickname LLC" });
      dns.set("rnarlowe-freight.com", DORMANT);
    },
  },
  {
    daysAgo: 17,
    caption: "A fraud site is suspended, the lookalike gains a mail server, and a client renews.",
    play({ registries, dns, now }) {
      registries.set("fernhill-dental-pay.com", { stage: "held" });
      registries.set("fernhilldentist.net", { stage: "redemptionPeriod" });
      dns.set("rnarlowe-freight.com", { MX: ["10 mail.example.net."] });
      registries.set("marlowe-customs.com", { expiresAt: now + (9 + 365) * DAY });
    },
  },
  {
    daysAgo: 5,
    caption: `The redemption period of ${WANTED} runs out.`,
    play({ registries }) {
      registries.set(WANTED, { stage: "pendingDelete" });
      registries.set("oxbow-solicitors.com", { stage: "redemptionPeriod" });
    },
  },
  {
    daysAgo: 2,
    caption: "Two names near their drop, a client's mail moves, and a site goes down.",
    play({ registries, dns, sites }) {
      registries.set("gruenfeld-bread.com", { stage: "pendingDelete" });
      registries.set("marlowefreight-invoices.net", { stage: "pendingDelete" });
      dns.set("oxbow-legal.com", { MX: ["10 inbound.example.org."] });
      sites.set("track.marlowe-freight.com", { status: 503 });
    },
  },
  {
    daysAgo: 0,
    caption: `The registry releases ${WANTED}.`,
    play: ({ registries }) => registries.set(WANTED, { stage: "available" }),
  },
];
