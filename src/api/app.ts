import { openDb } from "../store/db.ts";
import { answerError, notFound } from "./errors.ts";
import { createGuard } from "./guard.ts";
import { RESOURCES } from "./resources.ts";
import { createRouter } from "./route.ts";

export const app = createRouter();

app.use((c, next) => {
  c.set("db", openDb(c.env.DB));
  return next();
});
app.use(createGuard(app));
for (const resource of RESOURCES) app.route("/", resource);
app.doc31("/openapi.json", { openapi: "3.1.0", info: { title: "Dropwatch", version: "1" } });
app.notFound((c) => answerError(notFound("There is no such route. /openapi.json lists them."), c));
app.onError(answerError);
