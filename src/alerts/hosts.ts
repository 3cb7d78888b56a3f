// Kept apart from the channel types, which check their targets against it.
export const SERVICE_HOSTS = {
  teams: ["*.environment.api.powerplatform.com"],
  slack: ["hooks.slack.com", "hooks.slack-gov.com"],
  discord: ["discord.com", "ptb.discord.com", "canary.discord.com", "discordapp.com"],
  telegram: ["api.telegram.org"],
  ntfy: ["ntfy.sh"],
  pagerduty: ["events.pagerduty.com", "events.eu.pagerduty.com"],
};

/** The allowlist until an admin sets one. */
export const BUILT_IN_HOSTS: string[] = Object.values(SERVICE_HOSTS).flat();
