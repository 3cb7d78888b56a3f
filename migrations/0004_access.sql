-- Who may use the deployment. No secret is stored here, only hashes. Ids sort by time, which paging and pruning use.

CREATE TABLE IF NOT EXISTS users (
  email TEXT PRIMARY KEY,
  -- Stands for the user in passkeys, so that a later user of the same address is a different one.
  handle TEXT NOT NULL,
  role TEXT NOT NULL CHECK (role IN ('admin', 'viewer')),
  disabled INTEGER NOT NULL DEFAULT 0,
  created_at INTEGER NOT NULL,
  last_sign_in_at INTEGER
) WITHOUT ROWID;

-- A session belongs to a user, or to the admin token whose keyed hash is in token_mark.
CREATE TABLE IF NOT EXISTS sessions (
  id TEXT PRIMARY KEY,
  hash TEXT NOT NULL,
  email TEXT REFERENCES users ON DELETE CASCADE,
  token_mark TEXT,
  method TEXT NOT NULL,
  address TEXT,
  browser TEXT,
  created_at INTEGER NOT NULL,
  expires_at INTEGER NOT NULL,
  CHECK ((email IS NULL) <> (token_mark IS NULL))
) WITHOUT ROWID;

-- A user has at most one code of each kind. `issued` counts those mailed on `day` since the last that was used.
CREATE TABLE IF NOT EXISTS codes (
  email TEXT NOT NULL REFERENCES users ON DELETE CASCADE,
  kind TEXT NOT NULL CHECK (kind IN ('emailCode', 'handedCode')),
  hash TEXT NOT NULL,
  expires_at INTEGER NOT NULL,
  tries INTEGER NOT NULL DEFAULT 0,
  day INTEGER NOT NULL DEFAULT 0,
  issued INTEGER NOT NULL DEFAULT 0,
  PRIMARY KEY (email, kind)
) WITHOUT ROWID;

-- How many of a UTC day's mailed codes nobody has used.
CREATE TABLE IF NOT EXISTS code_days (
  day INTEGER PRIMARY KEY,
  unused INTEGER NOT NULL
);

-- The id is the credential's own.
CREATE TABLE IF NOT EXISTS passkeys (
  id TEXT PRIMARY KEY,
  email TEXT NOT NULL REFERENCES users ON DELETE CASCADE,
  name TEXT NOT NULL,
  public_key TEXT NOT NULL,
  counter INTEGER NOT NULL,
  synced INTEGER NOT NULL,
  created_at INTEGER NOT NULL,
  last_used_at INTEGER
) WITHOUT ROWID;

-- Passkey challenges and Access tokens that have been seen once, kept until they expire.
CREATE TABLE IF NOT EXISTS spent_proofs (
  expires_at INTEGER NOT NULL,
  hash TEXT NOT NULL,
  PRIMARY KEY (expires_at, hash)
) WITHOUT ROWID;

-- A token with no owner was made with the admin token.
CREATE TABLE IF NOT EXISTS tokens (
  id TEXT PRIMARY KEY,
  hash TEXT NOT NULL,
  name TEXT NOT NULL,
  role TEXT NOT NULL CHECK (role IN ('admin', 'viewer', 'feed')),
  -- A feed token with a tag opens only that tag's calendar.
  tag TEXT,
  owner TEXT REFERENCES users ON DELETE CASCADE,
  created_at INTEGER NOT NULL,
  expires_at INTEGER,
  last_used_at INTEGER
) WITHOUT ROWID;

CREATE TABLE IF NOT EXISTS audit (
  id TEXT PRIMARY KEY,
  at INTEGER NOT NULL,
  actor TEXT NOT NULL,
  method TEXT NOT NULL,
  action TEXT NOT NULL,
  summary TEXT,
  target TEXT,
  address TEXT,
  browser TEXT
) WITHOUT ROWID;
