export type Value = string | number | null;

export interface Statement {
  sql: string;
  values: Value[];
}

/** D1 with a meter, since the free plan stops every query once a daily quota is gone. */
export interface Db {
  readonly used: { queries: number; rowsRead: number; rowsWritten: number };
  all<Row>(statement: Statement): Promise<Row[]>;
  first<Row>(statement: Statement): Promise<Row | null>;
  /** One query, and one transaction. Gives each statement's rows. */
  batch<Row = unknown>(statements: Statement[]): Promise<Row[][]>;
}

export function openDb(database: D1Database): Db {
  const used = { queries: 0, rowsRead: 0, rowsWritten: 0 };

  async function batch<Row>(statements: Statement[]): Promise<Row[][]> {
    if (statements.length === 0) return [];
    used.queries++;
    const results = await database.batch<Row>(
      statements.map(({ sql, values }) => database.prepare(sql).bind(...values)),
    );
    for (const { meta } of results) {
      used.rowsRead += meta.rows_read;
      used.rowsWritten += meta.rows_written;
    }
    return results.map((result) => result.results);
  }

  const all = async <Row>(statement: Statement) => (await batch<Row>([statement]))[0] ?? [];
  return { used, batch, all, first: async <Row>(statement: Statement) => (await all<Row>(statement))[0] ?? null };
}

/** Every interpolated value becomes a bound parameter; an interpolated statement is spliced in. */
export function sql(strings: TemplateStringsArray, ...parts: (Value | boolean | Statement)[]): Statement {
  const statement: Statement = { sql: strings[0] ?? "", values: [] };
  for (const [index, part] of parts.entries()) {
    const isStatement = typeof part === "object" && part !== null;
    statement.sql += (isStatement ? part.sql : "?") + strings[index + 1];
    statement.values.push(...(isStatement ? part.values : [typeof part === "boolean" ? Number(part) : part]));
  }
  return statement;
}

/** SQL text that the code itself wrote, such as a list of columns. Never a user's text. */
export function raw(text: string): Statement {
  return { sql: text, values: [] };
}

/** The conditions that apply, joined with AND. */
export function allOf(conditions: (Statement | false | undefined)[]): Statement {
  return conditions.reduce<Statement>((all, next) => (next ? sql`${all} AND (${next})` : all), raw("1"));
}

/** A list for `IN`, bound as one parameter, since a statement takes only 100. */
export function list(values: readonly Value[]): Statement {
  return sql`(SELECT value FROM json_each(${JSON.stringify(values)}))`;
}
