import { type HttpReply, jsonOf } from "../../net/outbound.ts";
import { type ChannelDefinition, refuse } from "../channel.ts";
import { groupIntoMessages } from "../grouping.ts";
import { SERVICE_HOSTS } from "../hosts.ts";
import { maskKey } from "../masks.ts";
import { plainText } from "../notice.ts";
import { type Diagnosis, postToTarget, valueAt, waitOf } from "../post.ts";
import { checkUrl } from "../targets.ts";

const MAX_TEXT_LENGTH = 4096;

const endpointOf = (token: string) => `https://api.telegram.org/bot${token}/sendMessage`;

export const telegram: ChannelDefinition = {
  help: {
    name: "Telegram",
    steps: [
      "Send /newbot to @BotFather, and paste the token that it gives here.",
      "Add the bot to your group or channel, or start a chat with it, and send it a message.",
      "Open api.telegram.org/bot<token>/getUpdates and copy the chat's id.",
    ],
    target: { label: "Bot token", placeholder: "123456789:AA…" },
    options: [
      {
        key: "chatId",
        label: "Chat id",
        help: "A number, negative for a group, or a channel's @name.",
        required: true,
      },
      { key: "threadId", label: "Topic id", help: "Only for a group that has topics." },
    ],
  },
  // One message a second in a chat, with short bursts allowed, and 20 a minute in a group.
  messagesPerRun: 4,
  recognises: (url) => SERVICE_HOSTS.telegram.includes(url.hostname),

  prepare({ target, options }, settings) {
    // A whole sendMessage URL, as other tools take it, is read for its parts.
    const url = URL.parse(target);
    const token = url ? url.pathname.match(/^\/bot([^/]+)/)?.[1] : target;
    const chatId = options.chatId ?? url?.searchParams.get("chat_id") ?? "";
    const threadId = options.threadId ?? url?.searchParams.get("message_thread_id");
    if (!token || !/^\d{1,20}:[\w-]{20,100}$/.test(token)) {
      return refuse("target", "A bot token is a number, a colon and a long key, as @BotFather gives it.");
    }
    if (!/^(-?\d+|@\w{4,})$/.test(chatId)) {
      return refuse("options.chatId", "Give the chat's id: a number, negative for a group, or a channel's @name.");
    }
    if (threadId && !/^\d{1,15}$/.test(threadId)) return refuse("options.threadId", "A topic id is a number.");
    const checked = checkUrl(endpointOf(token), settings.webhookHostAllowlist);
    if (!checked.ok) return refuse("target", checked.message);
    return { ok: true, config: { target: token, options: { chatId, ...(threadId && { threadId }) } } };
  },
  mask: ({ target, options }) => ({ target: maskKey(target), options }),

  // With no `parse_mode`, Telegram reads no markup.
  compose: ({ target, options }, events, context) =>
    groupIntoMessages(events, context, {
      render: (notices) => notices.map(plainText).join("\n\n"),
      fits: (text) => text.length <= MAX_TEXT_LENGTH,
      send(text) {
        const body = JSON.stringify({
          chat_id: options.chatId,
          message_thread_id: options.threadId && Number(options.threadId),
          text,
          link_preview_options: { is_disabled: true },
        });
        return postToTarget(context, { url: endpointOf(target), body, diagnose });
      },
    }),
};

function diagnose(reply: HttpReply): Diagnosis {
  const json = jsonOf(reply);
  const movedTo = valueAt(json, "parameters", "migrate_to_chat_id");
  if (typeof movedTo === "number") return { advice: `The group has a new id. Change the chat id to ${movedTo}.` };
  if (reply.status === 400) return { advice: "Check the chat id and topic id, and that the bot is in the chat." };
  if (reply.status === 401) return { advice: "Telegram does not know this bot token." };
  if (reply.status === 403) return { advice: "The bot is blocked, or may not post in this chat." };
  return { retryAfter: waitOf(valueAt(json, "parameters", "retry_after")) };
}
