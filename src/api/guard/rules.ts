import type { RouteConfig } from "@hono/zod-openapi";
import type { Context } from "hono";
import { matchedRoutes } from "hono/route";
import { type Access, isAccess } from "../../auth/roles.ts";
import type { Router } from "../route.ts";

/** What a route has declared to the guard. */
export interface Rule {
  /** As the OpenAPI document writes it: `/domains/{fqdn}`. */
  path: string;
  summary: string | null;
  access: Access;
  audited: boolean;
}

type Declaration = Pick<RouteConfig, "path" | "summary" | `x-${string}`>;

function ruleOf(route: Declaration): Rule {
  const access: unknown = route["x-access"];
  return {
    path: route.path,
    summary: route.summary ?? null,
    access: isAccess(access) ? access : "admin",
    audited: route["x-audit"] !== false,
  };
}

function readRules(app: Router): Map<string, Rule> {
  const rules = new Map<string, Rule>();
  for (const definition of app.openAPIRegistry.definitions) {
    if (definition.type !== "route") continue;
    const { method, path } = definition.route;
    const key = `${method.toUpperCase()} ${path.replaceAll(/\/{(.+?)}/g, "/:$1")}`;
    if (!rules.has(key)) rules.set(key, ruleOf(definition.route));
  }
  return rules;
}

/** Finds the rule by the router's own match, so that no spelling of a path can reach one route under another's rule. */
export function createRules(app: Router): (c: Context) => Rule {
  // The guard is mounted before the routes are, so they are read at the first request.
  let rules: Map<string, Rule> | undefined;
  return (c) => {
    rules ??= readRules(app);
    const route = matchedRoutes(c).find(({ method }) => method !== "ALL");
    return (route && rules.get(`${route.method} ${route.path}`)) ?? ruleOf({ path: c.req.path });
  };
}
