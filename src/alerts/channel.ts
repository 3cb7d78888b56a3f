import type { Env } from "../env.ts";
import type { Event } from "../lifecycle/events.ts";
import type { Outbound } from "../net/outbound.ts";
import type { Settings } from "../store/settings.ts";
import type { ChannelOptions } from "./options.ts";

export type { ChannelOptions };

export interface SendContext {
  env: Env;
  settings: Settings;
  outbound: Outbound;
}

export interface SendFailure {
  ok: false;
  /** Safe to store and show: it never holds a target, a key, or text from the receiver's reply. */
  error: string;
  /** The service has said that sending the same again will not help. */
  permanent?: boolean;
  /** How long the service asked us to stay away, in milliseconds. */
  retryAfter?: number;
  /** The target no longer exists: stop using it. */
  gone?: boolean;
  /** Nothing was sent, because this invocation has no subrequests left. */
  noBudget?: boolean;
}

export type SendResult = { ok: true } | SendFailure;

export interface ChannelConfig {
  target: string;
  options: ChannelOptions;
}

export interface Message {
  eventIds: string[];
  /** Costs at most one subrequest, and never throws. */
  send(): Promise<SendResult>;
}

export interface OptionHelp {
  key: keyof ChannelOptions;
  label: string;
  help: string;
  secret?: boolean;
  required?: boolean;
  multiline?: boolean;
}

/** What the dashboard's form shows for a channel type. */
export interface ChannelHelp {
  name: string;
  steps: string[];
  target: { label: string; placeholder: string };
  /** The options that the type takes; any other is refused. */
  options: OptionHelp[];
}

export interface Refusal {
  ok: false;
  field: "type" | "target" | "options" | `options.${string}`;
  message: string;
}

export type Prepared = { ok: true; config: ChannelConfig; revealOnce?: { secret: string } } | Refusal;

/** What a channel type provides. */
export interface ChannelDefinition {
  help: ChannelHelp;
  /** How many messages the service takes in quick succession, minute after minute. */
  messagesPerRun: number;
  /** Whether a URL given as a generic webhook is this service's. */
  recognises?(url: URL): boolean;
  /** Checks what the user typed, and gives the form in which it is stored. */
  prepare(config: ChannelConfig, settings: Settings): Prepared;
  /** Options marked `secret` in `help` are masked whatever this gives. */
  mask(config: ChannelConfig): ChannelConfig;
  compose(config: ChannelConfig, events: Event[], context: SendContext): Message[];
}

export function refuse(field: Refusal["field"], message: string): Refusal {
  return { ok: false, field, message };
}
