import type { Settings } from "../../store/settings.ts";
import { type ChannelConfig, type Prepared, refuse } from "../channel.ts";
import { maskUrl } from "../masks.ts";
import { checkUrl } from "../targets.ts";

// What the types whose target is a URL have in common.

export function prepareUrl({ target, options }: ChannelConfig, settings: Settings): Prepared {
  const checked = checkUrl(target, settings.webhookHostAllowlist);
  if (!checked.ok) return refuse("target", checked.message);
  if (options.token && !/^[!-~]+$/.test(options.token)) {
    return refuse("options.token", 'A token is printable ASCII with no spaces. Leave out the word "Bearer".');
  }
  return { ok: true, config: { target: checked.url.href, options } };
}

export function maskUrlTarget({ target, options }: ChannelConfig): ChannelConfig {
  return { target: maskUrl(target), options };
}

export function bearerHeader(token: string | undefined): Record<string, string> {
  return token ? { authorization: `Bearer ${token}` } : {};
}
