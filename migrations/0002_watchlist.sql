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
