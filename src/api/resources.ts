import { additions } from "./additions.ts";
import { budget } from "./budget.ts";
import { channels } from "./channels.ts";
import { config } from "./config.ts";
import { discovery } from "./discovery.ts";
import { domain } from "./domain.ts";
import { domains } from "./domains.ts";
import { exportFile } from "./export.ts";
import { calendar } from "./feeds/calendar.ts";
import { metrics } from "./feeds/metrics.ts";
import { history } from "./history.ts";
import { importFile } from "./import.ts";
import { liveness } from "./liveness.ts";
import { lookups } from "./lookups.ts";
import { overview } from "./overview.ts";
import type { Router } from "./route.ts";
import { selections } from "./selections.ts";

/** The first match wins, so /domains/export has to come before /domains/{fqdn}. */
export const RESOURCES: Router[] = [
  liveness,
  overview,
  exportFile,
  importFile,
  selections,
  additions,
  domains,
  domain,
  lookups,
  discovery,
  channels,
  history,
  budget,
  config,
  calendar,
  metrics,
];
