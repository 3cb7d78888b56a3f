import { z } from "@hono/zod-openapi";
import { EVENT_NAMES } from "../../lifecycle/events.ts";
import { PURPOSES, SOURCES, STATUSES } from "../../lifecycle/status.ts";
import { Time } from "../route.ts";

export const EventSchema = z
  .object({
    id: z.string(),
    event: z.enum([...EVENT_NAMES, "test"]),
    fqdn: z.string().nullable().describe("Null for an event about Dropwatch itself."),
    oldStatus: z.enum(STATUSES).nullable(),
    newStatus: z.enum(STATUSES).nullable(),
    detectedAt: Time,
    purpose: z.enum(PURPOSES).nullable(),
    label: z.string().nullable(),
    tags: z.array(z.string()),
    summary: z.string(),
    details: z.looseObject({}).describe("Depends on the event."),
    rdap: z.object({ source: z.enum(SOURCES).nullable(), statuses: z.array(z.string()) }),
  })
  .openapi("Event");
