import { createRoute, z } from "@hono/zod-openapi";
import { PURPOSES } from "../lifecycle/status.ts";
import { readWatchlist } from "../names/import/read.ts";
import { type Channel, readChannels } from "../store/channels.ts";
import { ADDING_ROUTE, addEntries } from "./additions.ts";
import { badFile } from "./errors.ts";
import { commaList, createRouter, FILE_BODY, Flag } from "./route.ts";
import { Cadence, Tag } from "./schemas/settable.ts";

export const importFile = createRouter();

const ImportQuery = z.object({
  dryRun: Flag,
  column: z.string().max(200).optional().describe("The column of names: its heading, or its number counted from 1."),
  encoding: z.string().max(40).optional(),
  purpose: z.enum(PURPOSES).optional().describe("For rows that give none, as are `channels` and `cadenceMinutes`."),
  channels: commaList(z.string().max(64)).optional(),
  cadenceMinutes: z.coerce.number().pipe(Cadence).optional(),
  tags: commaList(Tag).optional().describe("Added to every row."),
});

/** A file from another deployment names channels that this one does not have. Such rows take the usual ones. */
function dropUnknownChannels(fields: Record<string, unknown>, channels: Channel[]): boolean {
  if (!Array.isArray(fields.channels)) return false;
  const known = fields.channels.filter((id) => channels.some((channel) => channel.id === id));
  if (known.length === fields.channels.length) return false;
  if (known.length) fields.channels = known;
  else delete fields.channels;
  return true;
}

importFile.openapi(
  createRoute({
    ...ADDING_ROUTE,
    path: "/domains/import",
    summary: "Import a file",
    request: { query: ImportQuery, body: FILE_BODY },
  }),
  async (c) => {
    const { dryRun, column, encoding, ...settings } = c.req.valid("query");
    // Hono keeps the body until the request ends. Taking it away lets its 8 MB go as soon as it has been read.
    const file = readWatchlist(new Uint8Array((await c.req.arrayBuffer()).transfer()), { column, encoding });
    if (!file.ok) throw badFile(file);
    const channels = await readChannels(c.var.db);
    const foreign = file.rows.filter(({ fields }) => dropUnknownChannels(fields, channels)).length;
    const notes = foreign
      ? [...file.notes, `Channels that do not exist here were left out (${foreign} of the rows).`]
      : file.notes;
    return c.json({ ...(await addEntries(c, file.rows, { settings, channels, dryRun })), notes });
  },
);
