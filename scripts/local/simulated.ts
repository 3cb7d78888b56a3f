import { generateSecrets } from "../secrets.ts";
import { Internet } from "../simulator/internet.ts";
import { bundleHarnessModule } from "./bundle.ts";
import { type Mail, startDeployment } from "./deployment.ts";
import { answerFrom } from "./gateway.ts";
import { METER_URL, type PlatformFaults, type Spent } from "./protocol.ts";

export type { Mail, Spent };

const MINUTE = 60_000;

const ENTRY = `
  import { wrap } from "./wrapper.js";
  import * as worker from "./worker.js";
  export * from "./worker.js";
  export default wrap(worker);
`;

export interface SimulatedOptions {
  /** Any free port by default. */
  port?: number;
  /** The Worker's variables. They replace the generated secrets too. */
  vars?: Record<string, string>;
  /** Where the clock starts; the present by default. */
  now?: number;
  /** With these two, a deployment carries on where an earlier one stopped. */
  internet?: Internet;
  stateDirectory?: string;
  inspectorPort?: number;
  onLog?(line: string): void;
  onMail?(mail: Mail): void;
}

export interface Simulated {
  url: string;
  adminToken: string;
  /** Its `now` is the Worker's clock, and moves only when it is set or on `tick`. */
  internet: Internet;
  faults: PlatformFaults;
  mails: Mail[];
  logs: string[];
  db: D1Database;
  /** A JSON request with the admin token. A reply that is not JSON comes as text. */
  api<Body = unknown>(method: string, path: string, body?: unknown): Promise<{ status: number; body: Body }>;
  /** The body of a request that has to succeed. */
  must<Body = unknown>(method: string, path: string, body?: unknown): Promise<Body>;
  /** One cron run, at the time that the clock shows. */
  fireCron(): Promise<void>;
  /** Moves the clock on a minute and fires the cron. Gives what the Worker spent meanwhile. */
  tick(): Promise<Spent>;
  /** What the Worker spends while `work` runs. */
  measure(work: () => Promise<unknown>): Promise<Spent>;
  close(): Promise<void>;
}

/** An empty deployment of the real Worker, whose clock and whole outside world are the simulator's. */
export async function startSimulated(options: SimulatedOptions = {}): Promise<Simulated> {
  const internet = options.internet ?? new Internet(options.now ?? Date.now());
  const vars = { ...generateSecrets(), ALERT_FROM_ADDRESS: "dropwatch@example.org", ...options.vars };
  const mails: Mail[] = [];
  const logs: string[] = [];
  const wrapper = await bundleHarnessModule("wrapper.ts");
  const deployment = await startDeployment({
    port: options.port,
    inspectorPort: options.inspectorPort,
    stateDirectory: options.stateDirectory,
    vars,
    wrapper: {
      modules: (bundle) => ({
        "entry.js": ENTRY,
        "wrapper.js": wrapper,
        // workerd lets no module take a built-in's name, so this one import is led to the wrapper.
        "worker.js": bundle.replaceAll('"cloudflare:sockets"', '"./wrapper.js"'),
      }),
      outbound: (request) => answerFrom(internet, simulated.faults, request),
    },
    onLog(line) {
      logs.push(line);
      options.onLog?.(line);
    },
    onMail(mail) {
      mails.push(mail);
      options.onMail?.(mail);
    },
  });

  const { url, db, fetch, close } = deployment;
  const fireCron = () => deployment.fireCron(internet.now);

  async function api<Body>(method: string, path: string, body?: unknown) {
    const headers = { authorization: `Bearer ${vars.ADMIN_TOKEN}`, "content-type": "application/json" };
    const response = await fetch(url + path, { method, headers, body: JSON.stringify(body), redirect: "manual" });
    const text = await response.text();
    const isJson = text !== "" && response.headers.get("content-type")?.includes("json");
    return { status: response.status, body: (isJson ? JSON.parse(text) : text) as Body };
  }

  async function must<Body>(method: string, path: string, body?: unknown) {
    const reply = await api<Body>(method, path, body);
    if (reply.status >= 300) throw new Error(`${method} ${path}: ${reply.status} ${JSON.stringify(reply.body)}`);
    return reply.body;
  }

  async function measure(work: () => Promise<unknown>) {
    const readMeter = async () => (await (await fetch(METER_URL)).json()) as Spent;
    const before = await readMeter();
    await work();
    const spent = await readMeter();
    for (const key of Object.keys(spent) as (keyof Spent)[]) spent[key] -= before[key];
    return spent;
  }

  function tick() {
    internet.now += MINUTE;
    return measure(fireCron);
  }

  const calls = { api, must, fireCron, tick, measure, close };
  const simulated: Simulated = { url, adminToken: vars.ADMIN_TOKEN, internet, faults: {}, mails, logs, db, ...calls };
  return simulated;
}
