import { createRoute, z } from "@hono/zod-openapi";
import { inRunner } from "./middleware.ts";
import { jsonReply, type Router } from "./route.ts";

const ErrorSchema = z
  .object({
    error: z.string(),
    message: z.string(),
    details: z.array(z.object({ field: z.string(), message: z.string() })),
  })
  .openapi("Error");

const route = createRoute({
  method: "get",
  path: "/openapi.json",
  summary: "This document",
  tags: ["Dropwatch"],
  "x-access": "viewer",
  responses: { 200: jsonReply("OpenAPI 3.1.", z.looseObject({})) },
});

/** Serves the document that the routes of `app` declare. Every one of them can also answer with an error. */
export function serveOpenApi(app: Router, runnerApp: Router): void {
  let document: string | undefined;

  function generate(): string {
    for (const definition of app.openAPIRegistry.definitions) {
      if (definition.type === "route")
        definition.route.responses.default ??= jsonReply("A refusal or a fault.", ErrorSchema);
    }
    const info = { title: "Dropwatch", version: "1" };
    return JSON.stringify(app.getOpenAPI31Document({ openapi: "3.1.0", info, security: [{ bearer: [] }] }));
  }

  app.openAPIRegistry.registerComponent("securitySchemes", "bearer", { type: "http", scheme: "bearer" });
  app.openAPIRegistry.registerPath(route);
  app.get(route.path, inRunner);
  runnerApp.get(route.path, (c) => {
    document ??= generate();
    return c.body(document, 200, { "content-type": "application/json" });
  });
}
