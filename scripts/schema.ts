import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { MIGRATIONS_TABLE, type Migration, ROOT, readMigrations } from "./project.ts";

const HEADING = `-- Generated from migrations/ by "npm run schema". Do not edit.
-- It sets up an empty database, and records its migrations as applied, so that later ones follow as usual.`;

export function renderSchema(migrations: Migration[]): string {
  const sections = migrations.map(({ name, sql }) => {
    const record = `INSERT INTO d1_migrations (name) VALUES ('${name.replaceAll("'", "''")}');`;
    return `-- ${name}\n\n${sql.trim()}\n\n${record}`;
  });
  return `${[HEADING, `${MIGRATIONS_TABLE};`, ...sections].join("\n\n")}\n`;
}

if (import.meta.main) writeFileSync(join(ROOT, "schema.sql"), renderSchema(readMigrations()));
