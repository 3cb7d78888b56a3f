import { createRoute, z } from "@hono/zod-openapi";
import { EVENT_NAMES } from "../lifecycle/events.ts";
import { iso } from "../lifecycle/time.ts";
import { readChannels } from "../store/channels.ts";
import type { Db } from "../store/db.ts";
import { DELIVERY_STATES, type Delivery, listDeliveries, requeueDelivery } from "../store/deliveries.ts";
import { listEvents } from "../store/events.ts";
import { ApiError, notFound } from "./errors.ts";
import { claimReads } from "./quota.ts";
import { commaList, createRouter, jsonReply, PageQuery, pageOf, Time, toPage } from "./route.ts";
import { EventSchema } from "./schemas/event.ts";
import { nameOf, Tag, TypedName } from "./schemas/settable.ts";

export const history = createRouter();

const tags = ["History"];
const Id = z.string().max(100);
const Moment = z.union([z.iso.date(), Time], "Give a date, or a time in ISO 8601.").transform(Date.parse);

const DeliverySchema = z
  .object({
    id: z.string(),
    channelId: z.string(),
    eventId: z.string(),
    event: EventSchema.shape.event,
    fqdn: z.string().nullable(),
    summary: z.string(),
    state: z.enum(DELIVERY_STATES),
    attempts: z.int(),
    createdAt: Time,
    lastAttemptAt: Time.nullable(),
    nextAttemptAt: Time.nullable(),
    error: z.string().nullable(),
  })
  .openapi("Delivery");
export type DeliveryJson = z.infer<typeof DeliverySchema>;

function present({
  id,
  channelId,
  event,
  state,
  attempts,
  lastAttemptAt,
  nextAttemptAt,
  error,
}: Delivery): DeliveryJson {
  return {
    id,
    channelId,
    eventId: event.id,
    event: event.event,
    fqdn: event.fqdn,
    summary: event.summary,
    state,
    attempts,
    createdAt: event.detectedAt,
    lastAttemptAt: iso(lastAttemptAt),
    nextAttemptAt: state === "pending" ? iso(Math.max(nextAttemptAt, Date.now())) : null,
    error,
  };
}

async function deliveryAt(db: Db, id: string): Promise<Delivery> {
  const [delivery] = await listDeliveries(db, { ids: [id] }, undefined, 1);
  if (!delivery) throw notFound("There is no such delivery.");
  return delivery;
}

history.openapi(
  createRoute({
    tags,
    method: "get",
    path: "/events",
    summary: "List events",
    "x-access": "viewer",
    request: {
      query: PageQuery.extend({
        fqdn: TypedName.optional(),
        event: commaList(z.enum(EVENT_NAMES)).optional(),
        tag: Tag.optional(),
        since: Moment.optional(),
        until: Moment.optional(),
      }),
    },
    responses: { 200: jsonReply("Events, newest first, whether or not anybody was alerted.", pageOf(EventSchema)) },
  }),
  async (c) => {
    const { cursor, limit, fqdn, event, ...rest } = c.req.valid("query");
    const filter = { ...rest, fqdn: fqdn === undefined ? undefined : nameOf(fqdn, "fqdn").fqdn, events: event };
    if (fqdn === undefined && (event || rest.tag)) await claimReads(c);
    return c.json(
      toPage(
        await listEvents(c.var.db, filter, cursor, limit + 1),
        limit,
        ({ id }) => id,
        (found) => found,
      ),
    );
  },
);

history.openapi(
  createRoute({
    tags,
    method: "get",
    path: "/deliveries",
    summary: "List deliveries",
    "x-access": "viewer",
    request: {
      query: PageQuery.extend({
        state: z.enum(DELIVERY_STATES).optional(),
        channelId: Id.optional(),
        eventId: Id.optional(),
      }),
    },
    responses: { 200: jsonReply("One for each event and channel, newest first.", pageOf(DeliverySchema)) },
  }),
  async (c) => {
    const { cursor, limit, ...filter } = c.req.valid("query");
    if (filter.channelId || filter.state === "pending") await claimReads(c);
    return c.json(toPage(await listDeliveries(c.var.db, filter, cursor, limit + 1), limit, ({ id }) => id, present));
  },
);

history.openapi(
  createRoute({
    tags,
    method: "post",
    path: "/deliveries/{id}/retry",
    summary: "Send a delivery again",
    request: { params: z.object({ id: Id }) },
    responses: { 200: jsonReply("It goes out with the next run, under the same event id.", DeliverySchema) },
  }),
  async (c) => {
    const { db } = c.var;
    const { id, channelId } = await deliveryAt(db, c.req.valid("param").id);
    const channel = (await readChannels(db)).find(({ id }) => id === channelId);
    if (!channel?.enabled) {
      throw new ApiError(
        409,
        "channel_unavailable",
        channel ? "Its channel is disabled. Enable that first." : "Its channel was deleted.",
      );
    }
    await requeueDelivery(db, id);
    return c.json(present(await deliveryAt(db, id)));
  },
);
