import { z } from "zod";

const option = (maxLength: number, description: string) => z.string().max(maxLength).describe(description).optional();

/** Every option of every channel type. `prepareChannel` checks them against the type; an empty one is absent. */
export const ChannelOptionsSchema = z.strictObject({
  cc: option(4000, "email: addresses to copy, separated by commas."),
  subject: option(200, "email: the subject of expiry reminders, with $domain and $expiration."),
  body: option(4000, "email: the text of expiry reminders, with $domain and $expiration."),
  secret: option(100, "webhook: the signing secret, whsec_ and then base64. Generated when absent."),
  token: option(1000, "webhook, ntfy: sent as a bearer token."),
  chatId: option(64, "telegram: the chat's number, or a public channel's @name."),
  threadId: option(16, "telegram: the number of a topic in a forum group."),
  region: option(8, "pagerduty: us (the default) or eu."),
});

export type ChannelOptions = z.infer<typeof ChannelOptionsSchema>;
