-- Generated from migrations/ by "npm run schema". Do not edit.
-- It sets up an empty database, and records its migrations as applied, so that later ones follow as usual.

CREATE TABLE IF NOT EXISTS d1_migrations (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT UNIQUE,
  applied_at TIMESTAMP DEFAULT CURRENT_TIMESTAMP NOT NULL
);

-- 0001_settings.sql

-- One row for each setting that differs from its default. A value is JSON, encrypted where it is a secret.
CREATE TABLE IF NOT EXISTS settings (
  key TEXT PRIMARY KEY,
  value TEXT NOT NULL
) WITHOUT ROWID;

INSERT INTO d1_migrations (name) VALUES ('0001_settings.sql');

-- 0002_watchlist.sql

-- The watchlist. Times are milliseconds since the epoch.
--
-- D1 bills a written row for each index that a statement touches, so a quiet check sets only unindexed columns, and
-- every index but the lanes' is partial.
CREATE TABLE IF NOT EXISTS domains (
  fqdn TEXT PRIMARY KEY,
  registrable TEXT NOT NULL,
  provider TEXT,
  added_at INTEGER NOT NULL,
  -- Raised by every write. A write that was worked out from an older revision changes nothing.
  revision INTEGER NOT NULL,

  -- JSON: what the user set, what the registry said, and what the health checks saw.
  settings TEXT NOT NULL,
  knowledge TEXT NOT NULL,
  health TEXT,

  -- When the name is checked.
  lane TEXT NOT NULL,
  slot INTEGER NOT NULL,
  queue TEXT,
  queue_at INTEGER,
  health_queue TEXT,
  health_at INTEGER,

  -- Derived from the JSON, for counting, searching and sorting.
  unicode TEXT,
  status TEXT NOT NULL,
  expires_at INTEGER,
  renew_at INTEGER,
  drop_at INTEGER,
  problems TEXT
) WITHOUT ROWID;

CREATE INDEX IF NOT EXISTS domains_by_lane ON domains (lane, slot, fqdn);
CREATE INDEX IF NOT EXISTS domains_by_queue ON domains (queue, queue_at) WHERE queue IS NOT NULL;
CREATE INDEX IF NOT EXISTS domains_by_health ON domains (health_queue, health_at) WHERE health_queue IS NOT NULL;
CREATE INDEX IF NOT EXISTS domains_by_renewal ON domains (renew_at) WHERE renew_at IS NOT NULL;
CREATE INDEX IF NOT EXISTS domains_by_drop ON domains (drop_at) WHERE drop_at IS NOT NULL;
CREATE INDEX IF NOT EXISTS domains_by_problems ON domains (problems) WHERE problems IS NOT NULL;

-- How many domains there are of each kind, kept in the batch that changes them, so that nothing has to count rows.
CREATE TABLE IF NOT EXISTS census (
  dimension TEXT NOT NULL,
  key TEXT NOT NULL,
  names INTEGER NOT NULL,
  PRIMARY KEY (dimension, key)
) WITHOUT ROWID;

-- One row, written with each run's commit: the lanes' cursors. Losing it only repeats some checks.
CREATE TABLE IF NOT EXISTS runner (
  id INTEGER PRIMARY KEY CHECK (id = 1),
  progress TEXT NOT NULL
);

-- What each UTC day has cost. `day` counts from the epoch.
CREATE TABLE IF NOT EXISTS usage (
  day INTEGER PRIMARY KEY,
  runs INTEGER NOT NULL,
  lookups INTEGER NOT NULL,
  health_checks INTEGER NOT NULL,
  subrequests INTEGER NOT NULL,
  rows_read INTEGER NOT NULL,
  rows_written INTEGER NOT NULL
);

INSERT INTO d1_migrations (name) VALUES ('0002_watchlist.sql');

-- 0003_alerts.sql

CREATE TABLE IF NOT EXISTS channels (
  id TEXT PRIMARY KEY,
  type TEXT NOT NULL,
  label TEXT,
  -- The target and its options, as encrypted JSON.
  config TEXT NOT NULL,
  enabled INTEGER NOT NULL,
  is_default INTEGER NOT NULL,
  system_alerts INTEGER NOT NULL,
  digest TEXT,
  digest_at INTEGER,
  created_at INTEGER NOT NULL,
  -- JSON: the last result, and how long the channel is being left alone.
  standing TEXT NOT NULL
) WITHOUT ROWID;

-- Ids sort by time, so these two tables page and prune by their keys.
CREATE TABLE IF NOT EXISTS events (
  id TEXT PRIMARY KEY,
  fqdn TEXT,
  event TEXT NOT NULL,
  -- JSON, exactly as a webhook receives it.
  body TEXT NOT NULL,
  -- A name that was free when it was added has not dropped.
  is_drop INTEGER AS (event IN ('available', 'reregistered') AND body ->> 'oldStatus' <> 'unknown')
) WITHOUT ROWID;

CREATE INDEX IF NOT EXISTS events_by_domain ON events (fqdn, id);
CREATE INDEX IF NOT EXISTS events_of_drops ON events (id) WHERE is_drop;

-- The outbox: one row for each event and channel, written in the batch that records the event.
CREATE TABLE IF NOT EXISTS deliveries (
  id TEXT PRIMARY KEY,
  event_id TEXT NOT NULL,
  channel_id TEXT NOT NULL,
  state TEXT NOT NULL CHECK (state IN ('pending', 'sent', 'failed')),
  attempts INTEGER NOT NULL DEFAULT 0,
  -- Until the first attempt, -1 for a change of status and 0 for the rest, so that they go in that order before retries.
  next_attempt_at INTEGER NOT NULL DEFAULT 0,
  last_attempt_at INTEGER,
  failing_since INTEGER,
  error TEXT
) WITHOUT ROWID;

CREATE INDEX IF NOT EXISTS deliveries_pending ON deliveries (channel_id, next_attempt_at) WHERE state = 'pending';
CREATE INDEX IF NOT EXISTS deliveries_failed ON deliveries (id) WHERE state = 'failed';

INSERT INTO d1_migrations (name) VALUES ('0003_alerts.sql');

-- 0004_access.sql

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

INSERT INTO d1_migrations (name) VALUES ('0004_access.sql');
