// The `dropwatch` command. Each part is loaded on demand: a client command should not wait for Miniflare.
import { runCommand } from "./command.ts";

const argv = process.argv.slice(2);
const [name, ...rest] = argv;

await runCommand(async () => {
  if (name === "serve") return (await import("./serve/main.ts")).main(rest);
  if (name === "demo") return (await import("./demo/main.ts")).main(rest);
  return (await import("../src/cli/main.ts")).main(argv);
});
