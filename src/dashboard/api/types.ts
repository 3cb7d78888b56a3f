// The API's shapes, by the names that the dashboard uses for them.

import type { Inspection } from "../../api/lookups.ts";
import type { DomainJson } from "../../api/schemas/domain.ts";
import type { Health } from "../../api/schemas/health.ts";

export type { Added } from "../../api/additions.ts";
export type { Config } from "../../api/config.ts";
export type { Lookalikes, Searched, WordNames } from "../../api/discovery.ts";
export type { DomainPage } from "../../api/domains.ts";
export type { DeliveryJson as Delivery } from "../../api/history.ts";
export type { Checked } from "../../api/lookups.ts";
export type { Overview } from "../../api/overview.ts";
export type {
  AuditEntry,
  HandedCode,
  IssuedToken,
  Me,
  Passkey,
  Session,
  SignInMethods,
  Token,
  User,
} from "../../api/schemas/access.ts";
export type { Budget } from "../../api/schemas/budget.ts";
export type { ChannelJson as Channel, ChannelTypeJson as ChannelType } from "../../api/schemas/channel.ts";
export type { LookupJson as Lookup } from "../../api/schemas/registration.ts";
export type { Settable } from "../../api/schemas/settable.ts";
export type { Changed } from "../../api/selections.ts";
export type { DropWindow, Event, EventName, FindingDetails as Finding, NotifyName } from "../../lifecycle/events.ts";
export type { Purpose, Status } from "../../lifecycle/status.ts";
export type { DomainJson as Domain, Health, Inspection };

export type Certificate = NonNullable<Health["certificate"]>;
export type Dns = Omit<NonNullable<Inspection["dns"]["data"]>, "dnssec">;

export interface Page<Item> {
  items: Item[];
  nextCursor: string | null;
}

export interface TagCount {
  tag: string;
  names: number;
}
