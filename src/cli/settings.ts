import type { Settable } from "../api/schemas/settable.ts";
import { type Flags, type Values, wholeNumber } from "./command.ts";

/** What every way of adding names can set. */
export const SETTING_FLAGS = {
  tag: { value: "tag", list: true, help: "Tags for the added names. A tag is typically a client." },
  channel: { value: "id", list: true, help: "Where their alerts go. Default: the default channels." },
  cadence: { value: "minutes", help: "Check every 1 to 1440 minutes. Default: follow the life cycle." },
  "dry-run": { help: "Show what would be added, and change nothing." },
} as const satisfies Flags;

export function settingsOf(flags: Values<typeof SETTING_FLAGS>): Pick<Settable, "tags" | "channels"> & {
  cadenceMinutes?: number;
} {
  return { tags: flags.tag, channels: flags.channel, cadenceMinutes: wholeNumber("cadence", flags.cadence) };
}
