-- 1 once a user has asked for the run to stop. Its state then becomes 'stopped'.
ALTER TABLE runs ADD COLUMN stop_requested INTEGER NOT NULL DEFAULT 0;
