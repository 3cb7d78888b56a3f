#!/usr/bin/env node
import { launch } from "./launch.js";

launch("scripts/dropwatch.ts", process.argv.slice(2));
