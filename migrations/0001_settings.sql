-- One row for each setting that differs from its default. A value is JSON, encrypted where it is a secret.
CREATE TABLE IF NOT EXISTS settings (
  key TEXT PRIMARY KEY,
  value TEXT NOT NULL
) WITHOUT ROWID;
