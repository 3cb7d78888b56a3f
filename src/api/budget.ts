import { createRoute, z } from "@hono/zod-openapi";
import { PURPOSES } from "../lifecycle/status.ts";
import { readProgress } from "../store/runner.ts";
import { readSettings } from "../store/settings.ts";
import { newDomain } from "../watchlist/add.ts";
import { arrange } from "../watchlist/arrange.ts";
import { fixedRateOf } from "../watchlist/budget.ts";
import { addTo, readCapacity } from "../watchlist/capacity.ts";
import { limitsOf } from "../watchlist/limits.ts";
import { commaList, createRouter, jsonReply } from "./route.ts";
import { BudgetSchema, presentBudget } from "./schemas/budget.ts";
import { Cadence } from "./schemas/settable.ts";

export const budget = createRouter();

const FORM = /^(?<count>\d{1,7})(?::(?<purpose>own|watch))?(?:@(?<cadence>\d+))?(?:\/(?<health>\d+))?$/;
const Minutes = z.coerce.number().pipe(Cadence).optional();

const Group = z
  .string()
  .regex(FORM, "Write count[:purpose][@cadence][/healthCadence], as in 500, 100@5 or 20:own/15.")
  .transform((text): unknown => FORM.exec(text)?.groups)
  .pipe(
    z.object({
      count: z.coerce.number(),
      purpose: z.enum(PURPOSES).default("watch"),
      cadence: Minutes,
      health: Minutes,
    }),
  );

const PreviewSchema = BudgetSchema.extend({
  simulated: z.object({ fits: z.boolean(), refusal: z.string().nullable(), budget: BudgetSchema }).nullable(),
});
export type BudgetPreview = z.infer<typeof PreviewSchema>;

budget.openapi(
  createRoute({
    tags: ["Dropwatch"],
    method: "get",
    path: "/budget",
    summary: "Show the budget",
    "x-access": "viewer",
    request: {
      query: z.object({
        simulate: commaList(Group)
          .optional()
          .describe("Names to add, as count[:purpose][@cadence][/healthCadence]: `100@5,20:own`."),
      }),
    },
    responses: { 200: jsonReply("The plan's limits, the watchlist's needs, and today's use.", PreviewSchema) },
  }),
  async (c) => {
    const [{ db }, limits, now] = [c.var, limitsOf(c.env), Date.now()];
    const [{ demand, usage, claim }, { catchingUp }, settings] = await Promise.all([
      readCapacity(db, limits, now),
      readProgress(db),
      readSettings(db, c.env),
    ]);
    const present = presentBudget(demand, usage, limits, catchingUp);
    const groups = c.req.valid("query").simulate;
    if (!groups) return c.json({ ...present, simulated: null });

    let rate = 0;
    for (const { count, purpose, cadence = null, health = null } of groups) {
      const name = { fqdn: "example.com", registrable: "example.com", provider: null };
      const domain = newDomain(
        { ...name, settings: { purpose, cadenceMinutes: cadence, healthCadenceMinutes: health } },
        now,
      );
      addTo(demand, arrange(domain, settings, now), count);
      rate += count * fixedRateOf(domain);
    }
    const refusal = claim(rate);
    return c.json({
      ...present,
      simulated: { fits: refusal === null, refusal, budget: presentBudget(demand, usage, limits) },
    });
  },
);
