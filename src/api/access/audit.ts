import { createRoute } from "@hono/zod-openapi";
import { iso } from "../../lifecycle/time.ts";
import * as store from "../../store/audit.ts";
import { createRouter, jsonReply, pageOf, toPage } from "../route.ts";
import { AuditEntry, AuditQuery } from "../schemas/access.ts";

export const auditLog = createRouter();

const present = (entry: store.AuditEntry): AuditEntry => ({ ...entry, at: iso(entry.at) });

auditLog.openapi(
  createRoute({
    tags: ["Audit log"],
    "x-access": "admin",
    method: "get",
    path: "/audit",
    summary: "List sign-ins and changes",
    request: { query: AuditQuery },
    responses: { 200: jsonReply("Entries, newest first.", pageOf(AuditEntry)) },
  }),
  async (c) => {
    const { cursor, limit, ...filter } = c.req.valid("query");
    const rows = await store.listAuditEntries(c.var.db, { ...filter, before: cursor, limit: limit + 1 });
    return c.json(toPage(rows, limit, ({ id }) => id, present));
  },
);
