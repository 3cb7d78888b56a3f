// What the npm scripts start with: node scripts/launcher/run.js <file.ts or tool> [arguments]
import { launch } from "./launch.js";

const [program, ...args] = process.argv.slice(2);
launch(program, args);
