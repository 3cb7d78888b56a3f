import type { Services } from "./bootstrap.ts";

/**
 * ccTLD servers that IANA does not list, from the supplemental list in case/iana-data (August 2026).
 * An entry in IANA's file wins over these.
 */
export const UNLISTED_SERVERS: Services = {
  "https://rdap.identitydigital.services/rdap/": "ac ag bz io lc me mn pr sc sh vc",
  "https://rdap.centralnic.com/bh/": "bh",
  "https://rdap.nic.ch/": "ch",
  "https://rdap.registry.co/co/": "co",
  "https://rdap.denic.de/": "de",
  "https://rdap.centralnic.com/gl/": "gl",
  "https://rdap.nic.li/": "li",
  "https://rdap.mynic.my/rdap/": "my",
  "https://rdap.nic.us/": "us",
};

/** The same, known only from the list in alltuner/vacant. */
export const REPORTED_SERVERS: Services = {
  "https://rdap.nic.af/": "af",
  "https://rdap.nic.aw/": "aw",
  "https://rdap.nic.net.bw/": "bw",
  "https://rdap.nic.ci/": "ci",
  "https://rdap.nic.ga/": "ga",
  "https://rdap.nic.ki/": "ki",
  "https://rdap.nic.kn/": "kn",
  "https://rdap.nic.kz/": "kz",
  "https://rdap.nic.mr/": "mr",
  "https://rdap.nic.mz/": "mz",
  "https://rdap.nic.sb/": "sb",
  "https://rdap.nic.so/": "so",
  "https://rdap.nic.td/": "td",
  "https://rdap.nic.tl/": "tl",
  "https://rdap.dnrs.vu/": "vu",
  "https://rdap.website.ws/": "ws",
};
