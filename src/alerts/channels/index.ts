import type { Event } from "../../lifecycle/events.ts";
import type { Settings } from "../../store/settings.ts";
import {
  type ChannelConfig,
  type ChannelDefinition,
  type ChannelHelp,
  type Message,
  type Refusal,
  refuse,
  type SendContext,
} from "../channel.ts";
import { HIDDEN } from "../masks.ts";
import { type ChannelOptions, ChannelOptionsSchema } from "../options.ts";
import { checkUrl } from "../targets.ts";
import { discord } from "./discord.ts";
import { email } from "./email.ts";
import { ntfy } from "./ntfy.ts";
import { pagerduty } from "./pagerduty.ts";
import { slack } from "./slack.ts";
import { teams } from "./teams.ts";
import { telegram } from "./telegram.ts";
import { webhook } from "./webhook.ts";

export { BUILT_IN_HOSTS } from "../hosts.ts";
export { ChannelOptionsSchema };

const DEFINITIONS = { email, teams, slack, discord, webhook, telegram, ntfy, pagerduty };

const MAX_TARGET_LENGTH = 4000;
const MASKED = "This is the masked form of a saved value. Give the whole value.";

export type ChannelType = keyof typeof DEFINITIONS;

export const CHANNEL_TYPES = Object.keys(DEFINITIONS) as [ChannelType, ...ChannelType[]];

export const CHANNEL_HELP = Object.fromEntries(CHANNEL_TYPES.map((type) => [type, DEFINITIONS[type].help])) as Record<
  ChannelType,
  ChannelHelp
>;

export interface ChannelInput {
  type: ChannelType;
  target: string;
  options?: ChannelOptions | null;
}

export type PreparedChannel =
  { ok: true; type: ChannelType; config: ChannelConfig; revealOnce?: { secret: string } } | Refusal;

/** Checks a channel as it was typed, and gives what is to be stored. Preparing that again changes nothing. */
export function prepareChannel(input: ChannelInput, settings: Settings): PreparedChannel {
  const target = input.target.trim();
  if (target.length > MAX_TARGET_LENGTH) {
    return refuse("target", `A target can be at most ${MAX_TARGET_LENGTH} characters.`);
  }
  if (target.includes(HIDDEN)) return refuse("target", MASKED);

  const type = input.type === "webhook" ? serviceOf(target) : input.type;
  const read = readOptions(input, DEFINITIONS[type]);
  if (!read.ok) return read;
  const prepared = DEFINITIONS[type].prepare({ target, options: read.options }, settings);
  return prepared.ok ? { ...prepared, type } : prepared;
}

function serviceOf(target: string): ChannelType {
  const checked = checkUrl(target, ["*"]);
  return CHANNEL_TYPES.find((type) => checked.ok && DEFINITIONS[type].recognises?.(checked.url)) ?? "webhook";
}

function readOptions(
  input: ChannelInput,
  { help }: ChannelDefinition,
): { ok: true; options: ChannelOptions } | Refusal {
  const options: ChannelOptions = {};
  for (const [key, typed] of Object.entries(input.options ?? {})) {
    const value = typed?.trim();
    if (!value) continue;
    const option = help.options.find((option) => option.key === key);
    if (option?.secret && value.includes(HIDDEN)) return refuse(`options.${key}`, MASKED);
    if (option) options[option.key] = value;
    // A webhook that turns out to be a known service's has no use for its signing secret.
    else if (!CHANNEL_HELP[input.type].options.some((option) => option.key === key)) {
      return refuse(`options.${key}`, `${help.name} channels have no option "${key}".`);
    }
  }
  return { ok: true, options };
}

/** A channel's target and options, safe to show. */
export function maskChannel(type: ChannelType, config: ChannelConfig): ChannelConfig {
  const { target, options } = DEFINITIONS[type].mask(config);
  const secrets = CHANNEL_HELP[type].options.filter(({ key, secret }) => secret && options[key]);
  return { target, options: { ...options, ...Object.fromEntries(secrets.map(({ key }) => [key, HIDDEN])) } };
}

/** The messages that carry these events, in the order to send them. Each event is in exactly one. */
export function composeMessages(
  type: ChannelType,
  config: ChannelConfig,
  events: Event[],
  context: SendContext,
): Message[] {
  return DEFINITIONS[type].compose(config, events, context);
}

/** How many messages one run may send to a channel, one after another, within the service's rate limit. */
export function messagesPerRun(type: ChannelType): number {
  return DEFINITIONS[type].messagesPerRun;
}
