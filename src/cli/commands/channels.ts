import type { ChannelJson } from "../../api/schemas/channel.ts";
import { type Client, segment } from "../client.ts";
import { defineCommand } from "../command.ts";
import { EXIT, Failure } from "../exit.ts";
import { readInput } from "../input.ts";
import { fields, table } from "../table.ts";
import { note, print, printJson } from "../terminal.ts";
import { minute } from "../text.ts";

export const listChannels = defineCommand(
  {
    summary: "List where alerts go.",
    details: 'See also "channels add", "channels test" and "channels remove".',
    examples: ["dropwatch channels"],
  },
  async ({ flags, client }) => {
    const channels = await client.list<ChannelJson>("/channels");
    if (flags.json) printJson(channels);
    else if (channels.length === 0) note('There are no channels, so nobody is told. Run "dropwatch channels add".');
    else {
      print(
        table(channels, {
          id: ({ id }) => id,
          type: ({ type }) => type,
          label: ({ label }) => label,
          target: ({ target }) => target,
          state: (channel) => [channel.enabled ? "enabled" : "disabled", ...(channel.default ? ["default"] : [])],
          "last result": ({ lastResult: last }) => last && `${minute(last.at)}: ${last.error ?? "sent"}`,
        }),
      );
    }
    return EXIT.done;
  },
);

/** A value may hold commas, as `cc` does, so a new option begins only at `key=`. */
function optionsOf(parts: string[] | undefined): Record<string, string> | undefined {
  if (!parts) return undefined;
  const pairs = parts.join().split(/,(?=[a-zA-Z]+=)/);
  return Object.fromEntries(
    pairs.map((pair) => {
      const [, key, value] = pair.match(/^([a-zA-Z]+)=(.*)$/s) ?? [];
      if (!key) throw new Failure("usage", "--option takes key=value, as in chatId=-1001234.");
      return [key, value ?? ""];
    }),
  );
}

export const addChannel = defineCommand(
  {
    summary: "Add a channel.",
    args: "<type> <target>",
    details:
      "The types are email, teams, slack, discord, webhook, telegram, ntfy and pagerduty.\n" +
      'The target "-" is read from standard input, which keeps a secret out of the shell\'s history.',
    flags: {
      label: { value: "text", help: "What to call it." },
      default: { help: "New names get it unless they name their own." },
      option: { value: "key=value", list: true, help: "Options of the type, such as Telegram's chatId." },
    },
    examples: [
      "dropwatch channels add email noc@example.org --default",
      "dropwatch channels add slack - < slack-url.txt",
    ],
  },
  async ({ args: [type, typed], flags, client }) => {
    const options = optionsOf(flags.option);
    const target = typed === "-" ? String(await readInput("-")) : typed;
    const body = { type, target, options, label: flags.label, default: flags.default };
    const channel = await client.post<ChannelJson>("/channels", body);
    if (flags.json) printJson(channel);
    else {
      print(
        fields([
          ["Id", channel.id],
          ["Type", channel.type],
          ["Target", channel.target],
          ["Signing secret", channel.secret],
        ]),
      );
    }
    if (channel.secret) note("The signing secret is not shown again.");
    return EXIT.done;
  },
);

async function pathOf(client: Client, typed: string): Promise<string> {
  const channels = await client.list<ChannelJson>("/channels");
  const [channel, another] = channels.filter(({ id, label }) => id === typed || label === typed);
  if (!channel) throw new Failure("failed", `No channel has the id or label "${typed}".`);
  if (another) throw new Failure("failed", `Several channels have the label "${typed}". Give the id.`);
  return `/channels/${segment(channel.id)}`;
}

export const testChannel = defineCommand(
  { summary: "Send a test message.", args: "<id|label>", examples: ["dropwatch channels test 'Night desk'"] },
  async ({ args: [typed = ""], flags, client }) => {
    const result = await client.post<{ ok: boolean; error: string | null }>(`${await pathOf(client, typed)}/test`);
    if (flags.json) printJson(result);
    else if (result.ok) print("The receiver accepted the test message.");
    if (!result.ok) throw new Failure("failed", `The test message was not delivered: ${result.error}`);
    return EXIT.done;
  },
);

export const removeChannel = defineCommand(
  { summary: "Delete a channel.", args: "<id|label>", examples: ["dropwatch channels remove 'Night desk'"] },
  async ({ args: [typed = ""], flags, client }) => {
    await client.delete(await pathOf(client, typed));
    if (flags.json) printJson({ removed: true });
    else print("The channel is deleted.");
    return EXIT.done;
  },
);
