import { ACCESS_RESOURCES } from "./access/resources.ts";
import { answerError, notFound } from "./errors.ts";
import { createGuard } from "./guard.ts";
import { limitBodies, withDb } from "./middleware.ts";
import { serveOpenApi } from "./openapi.ts";
import { meter } from "./quota.ts";
import { RESOURCES } from "./resources.ts";
import { createRouter } from "./route.ts";

export const app = createRouter();

app.use(withDb, createGuard(app));
for (const resource of ACCESS_RESOURCES) app.route("/", resource);
app.use(limitBodies, meter);
for (const resource of RESOURCES) app.route("/", resource);
app.notFound((c) => answerError(notFound("There is no such route. /openapi.json lists them."), c));
app.onError(answerError);

/** The same resources inside the runner, for the requests that `inRunner` sends there. */
export const runnerApp = createRouter();

runnerApp.use(withDb, meter);
for (const resource of RESOURCES) runnerApp.route("/", resource);
runnerApp.onError(answerError);

serveOpenApi(app, runnerApp);
