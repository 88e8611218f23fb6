"""The harvest store: one SQLite file, and one module for each subject kept in it."""
