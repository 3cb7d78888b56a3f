import { unstable_splitSqlQuery as splitStatements } from "wrangler";
import { MIGRATIONS_TABLE, type Migration } from "../project.ts";

/** Applies what the database has not had yet, each in one transaction, and records it as Wrangler does. */
export async function migrate(db: D1Database, migrations: Migration[]): Promise<void> {
  await db.prepare(MIGRATIONS_TABLE).run();
  const { results } = await db.prepare("SELECT name FROM d1_migrations").all<{ name: string }>();
  const applied = new Set(results.map(({ name }) => name));
  for (const { name, sql } of migrations.filter(({ name }) => !applied.has(name))) {
    const statements = splitStatements(sql).map((statement) => db.prepare(statement));
    const record = db.prepare("INSERT INTO d1_migrations (name) VALUES (?)").bind(name);
    await db.batch([...statements, record]).catch((error: Error) => {
      throw new Error(`Migration ${name} failed and was undone: ${error.message}`);
    });
  }
}
