import { readFileSync } from "node:fs";
import { join } from "node:path";
import { convertV4MiniflareOptions, Miniflare } from "miniflare";
import { expect, it, onTestFinished } from "vitest";
import { unstable_splitSqlQuery } from "wrangler";
import { migrate } from "../../scripts/local/migrate.ts";
import { ROOT, readMigrations } from "../../scripts/project.ts";
import { renderSchema } from "../../scripts/schema.ts";

const migrations = readMigrations();
const LATER = { name: "9998_later.sql", sql: "ALTER TABLE settings ADD COLUMN note TEXT;" };

async function databaseFrom(schema = "SELECT 1;") {
  const options = { modules: true, script: "export default {}", d1Databases: ["DB"], cf: false };
  const miniflare = new Miniflare(convertV4MiniflareOptions(options));
  onTestFinished(() => miniflare.dispose());
  const db = await miniflare.getD1Database("DB");
  await db.batch(unstable_splitSqlQuery(schema).map((statement) => db.prepare(statement)));
  return db;
}

async function layoutOf(db) {
  return {
    objects: await db.prepare("SELECT name, sql FROM sqlite_schema ORDER BY name").raw(),
    applied: await db.prepare("SELECT name FROM d1_migrations ORDER BY id").raw(),
  };
}

it('keeps schema.sql equal to the migrations ("npm run schema" renews it)', () => {
  expect(readFileSync(join(ROOT, "schema.sql"), "utf8")).toBe(renderSchema(migrations));
});

it("reaches the same database from schema.sql and a later migration as from migrations alone", async () => {
  const [fromSchema, fromMigrations] = await Promise.all([databaseFrom(renderSchema(migrations)), databaseFrom()]);
  await migrate(fromSchema, [...migrations, LATER]);
  await migrate(fromMigrations, [...migrations, LATER]);
  const layout = await layoutOf(fromSchema);
  expect(layout).toEqual(await layoutOf(fromMigrations));
  expect(layout.applied.at(-1)).toEqual([LATER.name]);
});

it("does not repeat a migration that schema.sql already holds", async () => {
  const db = await databaseFrom(renderSchema([...migrations, LATER]));
  const before = await layoutOf(db);
  await migrate(db, [...migrations, LATER]);
  expect(await layoutOf(db)).toEqual(before);
});

it("undoes a migration that fails halfway, and names it", async () => {
  const db = await databaseFrom(renderSchema(migrations));
  const before = await layoutOf(db);
  const broken = { name: "9999_broken.sql", sql: "CREATE TABLE half (id TEXT); CREATE TABEL other (id TEXT);" };
  await expect(migrate(db, [...migrations, broken])).rejects.toThrow("9999_broken.sql failed");
  expect(await layoutOf(db)).toEqual(before);
});
