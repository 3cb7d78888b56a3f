// The demo's names as they stand when its story begins. The clients and all the facts are invented.
import type { Purpose } from "../../src/lifecycle/status.ts";
import type { RegistryRecord } from "../simulator/registries.ts";

/** The name whose drop the demo follows. */
export const WANTED = "lantern-quay.org";

export interface Entry {
  fqdn: string;
  label: string;
  /** Days from the demo's present to the expiry. Without it, some months. */
  expiresIn?: number;
  stage?: RegistryRecord["stage"];
}

export interface Client {
  tag: string;
  names: Record<Purpose, Entry[]>;
}

export const CLIENTS: Client[] = [
  {
    tag: "fernhill-dental",
    names: {
      own: [
        { fqdn: "fernhill-dental.com", label: "Main site and mail" },
        { fqdn: "fernhill-dental.co.uk", label: "UK site", expiresIn: 6 },
        { fqdn: "book.fernhill-dental.com", label: "Booking portal" },
        { fqdn: "fernhill-smiles.com", label: "Campaign site", expiresIn: 24 },
      ],
      watch: [
        { fqdn: "fernhill-dental-pay.com", label: "Fake invoices, reported" },
        { fqdn: "fernhilldentist.net", label: "Former practice name", expiresIn: -58 },
        { fqdn: "fernhil-dental.com", label: "Lookalike: omission", stage: "available" },
        { fqdn: "fernhill-dentai.com", label: "Lookalike: homoglyph", stage: "available" },
        { fqdn: "fernhill-dental.net", label: "Lookalike: other TLD", stage: "available" },
      ],
    },
  },
  {
    tag: "marlowe-freight",
    names: {
      own: [
        { fqdn: "marlowe-freight.com", label: "Main site and mail" },
        { fqdn: "marlowe-freight.eu", label: "EU office" },
        { fqdn: "marlowe-freight.nl", label: "Rotterdam depot" },
        { fqdn: "track.marlowe-freight.com", label: "Parcel tracking" },
        { fqdn: "marlowe-customs.com", label: "Customs desk", expiresIn: -8 },
      ],
      watch: [
        { fqdn: "marlowe-freight-login.com", label: "Phishing, suspended", stage: "held" },
        { fqdn: "marlowefreight-invoices.net", label: "Phishing, deleted", expiresIn: -70 },
        { fqdn: "rnarlowe-freight.com", label: "Lookalike: homoglyph", stage: "available" },
        { fqdn: "marlowe-frieght.com", label: "Lookalike: transposition", stage: "available" },
        { fqdn: "marlow-freight.com", label: "Lookalike: omission", stage: "available" },
        { fqdn: "marlowe-cargo.io", label: "Wanted for the air service", expiresIn: 19 },
      ],
    },
  },
  {
    tag: "gruenfeld-bakery",
    names: {
      own: [
        { fqdn: "grünfeld-bäckerei.de", label: "Shop" },
        { fqdn: "gruenfeld-bakery.com", label: "English site" },
        { fqdn: "gruenfeld-bakery.se", label: "Malmö branch", expiresIn: 52 },
      ],
      watch: [
        { fqdn: "gruenfeld-bread.com", label: "Wanted for the online shop", expiresIn: -72 },
        { fqdn: "gruenfeld-bakery.org", label: "Parked by a reseller", expiresIn: 41 },
        { fqdn: "grünfeld-bakery.com", label: "Lookalike: homoglyph", stage: "available" },
        { fqdn: "gruenfeld-bakerys.com", label: "Lookalike: plural", stage: "available" },
      ],
    },
  },
  {
    tag: "oxbow-legal",
    names: {
      own: [
        { fqdn: "oxbow-legal.com", label: "Main site and mail" },
        { fqdn: "oxbow-legal.org", label: "Pro bono clinic" },
        { fqdn: "oxbow-conveyancing.com", label: "Property team", expiresIn: 13 },
      ],
      watch: [
        { fqdn: "oxbow-legal-secure.com", label: "Payment fraud, suspended", stage: "held" },
        { fqdn: "oxbow-solicitors.com", label: "Lapsed before the merger", expiresIn: -44 },
        { fqdn: "oxbow-law.net", label: "Wanted", expiresIn: -3 },
        { fqdn: "0xbow-legal.com", label: "Lookalike: homoglyph", stage: "available" },
        { fqdn: "oxbow-legall.com", label: "Lookalike: repetition", stage: "available" },
        { fqdn: "oxbowlegal-login.com", label: "Lookalike: added word", stage: "available" },
      ],
    },
  },
  {
    tag: "lantern-quay",
    names: {
      own: [{ fqdn: "lantern-quay-arts.org", label: "Main site and mail" }],
      watch: [
        { fqdn: WANTED, label: "Wanted as the new main name", expiresIn: -75 },
        { fqdn: "lantern-quay.com", label: "Held by a hotel" },
        { fqdn: "lantern-quay-tickets.com", label: "Lookalike: added word", stage: "available" },
      ],
    },
  },
];
