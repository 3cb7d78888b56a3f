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
